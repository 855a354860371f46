// Runs the built command as a user does, in a folder that is removed after the test.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const COMMAND = fileURLToPath(new URL("../../bin/clearcut.js", import.meta.url));

/** A folder that holds the given files, by name. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "clearcut-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  /** `line` is split at spaces. `input` is standard input. */
  function run(line: string, input?: string | Uint8Array) {
    const words = line.split(" ").filter((word) => word !== "");
    const options = { cwd: folder, input, encoding: "utf8", timeout: 50_000 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], options);
    return { exitCode: status, stdout, stderr };
  }

  return {
    folder,
    run,
    /** Runs with `--json` and parses all of stdout. */
    runJson(line: string, input?: string | Uint8Array) {
      const outcome = run(`${line} --json`, input);
      return { ...outcome, json: JSON.parse(outcome.stdout) };
    },
    read: (name: string): string => readFileSync(join(folder, name), "utf8"),
    list: (): string[] => readdirSync(folder).sort(),
  };
}
