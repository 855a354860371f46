// Runs other programs, and installs the ones that this suite's package lists.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const SUITE = join(ROOT, "test/runtimes");

const TIMEOUT_SECONDS = 180;

/** No tool checks for updates or reports on its use. */
const QUIET = {
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  NO_COLOR: "1",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  npm_config_prefer_offline: "true",
};

function spawn(command, args, cwd) {
  const env = { ...process.env, ...QUIET, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(command, args, { cwd, env, encoding: "utf8", timeout: 1000 * TIMEOUT_SECONDS, maxBuffer: Infinity });
}

/** The program's standard output. Throws with all of its output if it fails. */
export function run(command, args, cwd = ROOT) {
  const { status, stdout, stderr, error } = spawn(command, args, cwd);
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")}: ${error?.message ?? `exit code ${status}`}\n${stdout}\n${stderr}`);
}

/** The path of a program that this suite's package provides. */
export function tool(name) {
  return join(SUITE, "node_modules/.bin", name);
}

export function installTools() {
  if (spawn("npm", ["ls", "--depth=0"], SUITE).status !== 0) run("npm", ["ci"], SUITE);
}
