// Judges what a runtime printed for the workload.
import assert from "node:assert/strict";
import { run } from "./tools.js";

/** What plain Node printed. */
let reference;

/** Every answer, value, iteration count and unit of work must equal plain Node's. */
export function checkAnswers(runtime, output, folder) {
  reference ??= JSON.parse(run(process.execPath, ["workload/print.js"], folder));
  const { answers, host } = JSON.parse(output);
  for (const [job, { found, known }] of Object.entries(answers)) {
    assert.ok(Math.abs(found - known) <= 1e-9 * Math.abs(known), `${runtime}: ${job} gives ${found}, not ${known}`);
  }
  assert.deepEqual(answers, reference.answers, `${runtime} differs from Node`);
  const iterations = Object.values(answers).reduce((sum, answer) => sum + (answer.iterations ?? 0), 0);
  const allowed = (isAllowed) => (isAllowed ? "allowed" : "forbidden");
  console.log(
    `      ${runtime}: ${Object.keys(answers).length} answers and ${iterations} iterations as in Node; ` +
      `eval ${allowed(host.hasEval)}, WebAssembly ${allowed(host.hasWebAssembly)}`,
  );
  return host;
}
