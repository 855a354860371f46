// Runs the code in the README and the manual against the built package, and follows their links.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, describe, expect, it } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const pages = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));

const blocksOf = (text, language) =>
  Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), ([, code]) => code);

/** A user's folder, with the package installed and a copy of the examples. */
const folder = mkdtempSync(join(tmpdir(), "clearcut-manual-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(root, join(folder, "node_modules/clearcut"), "junction");
cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const node = async (...words) => (await promisify(execFile)(process.execPath, words, { cwd: folder })).stdout;

describe.each(pages)("$path", ({ path, text }) => {
  it.each(blocksOf(text, "js").map((code, k) => [k + 1, code]))("prints what its example %i says", async (_, code) => {
    const printed = await node("--input-type=module", "--eval", code);
    const promised = Array.from(code.matchAll(/console\.log\(.*; \/\/ (.*)/g), ([, comment]) => comment).join(" ");
    const numbersIn = (words) => words.match(/(?<![\w.])-?\d+(\.\d+)?(?![\w-])/g) ?? [];
    expect(numbersIn(printed)).toEqual(expect.arrayContaining(numbersIn(promised)));
  });

  // Every command of the README runs. Elsewhere, commands may stand for the reader's own files.
  const commands = blocksOf(text, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .flatMap((line) => line.match(/(?:^|npx )clearcut ([^#]*)/)?.[1].trim() ?? [])
    .filter((command) => path === "README.md" || command.includes("examples/"));
  it.each(commands)("runs clearcut %s", async (command) => {
    expect(await node(join(root, "bin/clearcut.js"), ...command.split(/\s+/))).not.toBe("");
  });

  it("links only to files that exist", () => {
    const prose = text.replace(/^```[^]*?^```/gm, "").replace(/`[^`\n]*`/g, "");
    const targets = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]+)/g), ([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(path), target)))).toEqual([]);
  });
});
