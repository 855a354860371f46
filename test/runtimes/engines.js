// Runs the workload on Node with and without its compilers, and on Deno, Bun, workerd and QuickJS.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { getQuickJS } from "quickjs-emscripten";
import { checkAnswers } from "./lib/answers.js";
import { bundle } from "./lib/packing.js";
import { run, tool } from "./lib/tools.js";

const IMPORT = `import { runWorkload } from "./workload/index.js";`;

/** One worker, with no sockets. `workerd test` calls its `test` handler. */
const WORKERD_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = (
  modules = [(name = "worker.js", esModule = embed "worker.js")],
  compatibilityDate = "2024-09-01",
))]);
`;

export default async function ({ installed: { folder } }) {
  const check = (runtime, command, args) =>
    checkAnswers(runtime, run(command, [...args, "workload/print.js"], folder), folder);
  assert.ok(check(`Node ${process.versions.node}`, process.execPath, []).hasEval);
  assert.ok(!check("Node --jitless", process.execPath, ["--jitless"]).hasWebAssembly);
  const noStrings = "--disallow-code-generation-from-strings";
  assert.ok(!check(`Node ${noStrings}`, process.execPath, [noStrings]).hasEval);
  check("Deno, with no permissions", tool("deno"), ["run", "--no-prompt", "--no-lock", "--cached-only"]);
  check("Bun", tool("bun"), ["run", "--no-install"]);
  assert.deepEqual(checkAnswers("workerd", inWorkerd(folder), folder), { hasEval: false, hasWebAssembly: false });
  checkAnswers("QuickJS", await inQuickJs(folder), folder);
}

function inWorkerd(folder) {
  const worker = `${IMPORT} export default { async test() { console.log(await runWorkload()); } };`;
  writeFileSync(join(folder, "worker.js"), bundle(folder, worker));
  writeFileSync(join(folder, "config.capnp"), WORKERD_CONFIG);
  return run(tool("workerd"), ["test", "config.capnp"], folder);
}

/** A bare engine, with no console, timers or clock beyond `Date`. */
async function inQuickJs(folder) {
  const context = (await getQuickJS()).newContext();
  const evaluate = (code) => context.unwrapResult(context.evalCode(code)).consume((value) => context.dump(value));
  const script = `${IMPORT} runWorkload().then((output) => (globalThis.output = output), (error) => (globalThis.failure = error + error.stack));`;
  evaluate(bundle(folder, script, { format: "iife" }));
  context.unwrapResult(context.runtime.executePendingJobs());
  const [output, failure] = evaluate("[globalThis.output, globalThis.failure]");
  context.dispose();
  assert.equal(failure ?? null, null);
  return output;
}
