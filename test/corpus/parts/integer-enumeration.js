// The searches' property tests, on five times as many models as `npm test` has time for, or with --full on fifty times.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

const TESTS = [
  "bnb/enumeration",
  "bnb/hooks",
  "bnb/exact-validity",
  "bnb/cuts/validity",
  "benders/agreement",
  "threads/tree",
];

export default function cases({ full }) {
  return TESTS.map((name) => ({
    name,
    check() {
      const command = ["node_modules/vitest/vitest.mjs", "run", `test/${name}.test`, "--testTimeout=1200000"];
      const env = { ...process.env, FUZZ_SCALE: full ? "50" : "5" };
      const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: ROOT, env, encoding: "utf8" });
      assert.equal(status, 0, stdout + stderr);
    },
  }));
}
