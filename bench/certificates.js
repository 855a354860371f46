// Which public problems get a verified certificate, and how soon: node bench/certificates.js FOLDER SET [NAME...]
// SET is netlib, netlib-infeasible or miplib3. A problem counts if `clearcut solve --certificate` and then
// `clearcut verify` together take at most --seconds (default 60), start-up included, and prove the published answer.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { isClose, listProblems } from "./lib/corpus.js";

const COMMAND = fileURLToPath(new URL("../bin/clearcut.js", import.meta.url));
const options = { seconds: { type: "string", default: "60" } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const [shared, folder, ...names] = positionals;
if (folder === undefined) {
  console.error("Usage: node bench/certificates.js FOLDER netlib|netlib-infeasible|miplib3 [NAME...] [--seconds S]");
  process.exit(2);
}

function clearcut(...words) {
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, [COMMAND, ...words, "--json"], { encoding: "utf8", maxBuffer: 1e9 });
  return { ...JSON.parse(stdout), wall: (performance.now() - start) / 1000 };
}

/** Returns the cells of the problem's row. The last is "verified", or the reason why not. */
function measure({ path, status, objective }, file) {
  const solved = clearcut("solve", path, "--certificate", file, "--time-limit", values.seconds);
  const times = [solved.seconds.toFixed(2), (solved.wall - solved.seconds).toFixed(2)];
  if (!solved.certificate.proven) return [...times, "", "", solved.certificate.reason];
  const verdict = clearcut("verify", path, file);
  const cells = [...times, verdict.wall.toFixed(2), (statSync(file).size / 1e6).toFixed(2)];
  if (!verdict.valid) return [...cells, `REJECTED: ${verdict.reason}`];
  if (verdict.claim !== status || (objective !== null && !isClose(verdict.objective, objective))) {
    return [...cells, `DIFFERS from the published answer: ${verdict.claim} ${verdict.objective}`];
  }
  return [...cells, solved.wall + verdict.wall <= Number(values.seconds) ? "verified" : "verified, but too slowly"];
}

const scratch = mkdtempSync(join(tmpdir(), "clearcut-"));
try {
  const problems = listProblems(shared, folder).filter(({ name }) => names.length === 0 || names.includes(name));
  let verified = 0;
  console.log("| problem | solve s | read and prove s | verify s | MB | outcome |\n| - | - | - | - | - | - |");
  for (const problem of problems) {
    const cells = measure(problem, join(scratch, "proof.vipr"));
    console.log(`| ${problem.name} | ${cells.join(" | ")} |`);
    if (cells.at(-1) === "verified") verified++;
  }
  console.log(`\n${verified} of ${problems.length} verified within ${values.seconds} s each.`);
} finally {
  rmSync(scratch, { recursive: true });
}
