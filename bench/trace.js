// What tracing costs: node bench/trace.js FOLDER
// The yardstick is a bundle from which every trace call has been cut. A second copy of it shows the noise.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { listProblems } from "./lib/corpus.js";
import { readProblemFile } from "./lib/read-problem.js";
import { printTable, shiftedGeometricMean } from "./lib/stats.js";

const PROBLEMS = { netlib: ["bandm", "degen2", "scfxm3"], miplib3: ["flugpl", "lseu", "stein27"] };
const WORK_LIMIT = 3e7;
const ROUNDS = 9;

const [shared] = process.argv.slice(2);
if (shared === undefined) {
  console.error("Usage: node bench/trace.js FOLDER");
  process.exit(2);
}

/** A copy of the package with compiled code of its own. */
async function loadCopy(label, cutsTracing) {
  let callsCut = 0;
  const cut = ({ path }) => ({
    contents: readFileSync(path, "utf8").replace(/(?:\w+\.)*run\.trace(?=\?\.\(| [!=]== undefined)/g, () => {
      callsCut++;
      return "(void 0)";
    }),
  });
  const { outputFiles } = await build({
    stdin: {
      contents: `export { Model, solve } from "./index.js"; export { traceWriter } from "./public/audit.js";`,
      resolveDir: fileURLToPath(new URL("../dist", import.meta.url)),
    },
    plugins: cutsTracing ? [{ name: "cut", setup: (bundler) => bundler.onLoad({ filter: /\.js$/ }, cut) }] : [],
    bundle: true,
    minifySyntax: true,
    format: "esm",
    logLevel: "error",
    write: false,
  });
  if (cutsTracing && callsCut === 0) throw new Error("No trace call was found to cut.");
  return import(`data:text/javascript;base64,${Buffer.from(`${outputFiles[0].text}// ${label}`).toString("base64")}`);
}

const variants = [];
for (const [label, cutsTracing, listener] of [
  ["calls cut out", true],
  ["calls cut out, again", true],
  ["off", false],
  ["as JSON Lines", false, ({ traceWriter }) => traceWriter(() => {})],
]) {
  const copy = await loadCopy(label, cutsTracing);
  variants.push({ label, copy, onTrace: listener?.(copy), best: new Map() });
}

const problems = Object.entries(PROBLEMS).flatMap(([folder, names]) =>
  listProblems(shared, folder).flatMap(({ name, path }) => (names.includes(name) ? [readProblemFile(path)] : [])),
);
for (let round = 0; round < ROUNDS; round++) {
  for (const problem of problems) {
    for (const { copy, onTrace, best } of variants) {
      const { seconds } = copy.solve(copy.Model.fromProblem(problem), { onTrace, workLimit: WORK_LIMIT });
      best.set(problem, Math.min(best.get(problem) ?? Infinity, seconds));
    }
  }
}
const means = variants.map(({ best }) => shiftedGeometricMean([...best.values()], 0));
printTable([
  ["tracing", "mean ms", "ratio"],
  ...variants.map(({ label }, k) => [label, (1000 * means[k]).toFixed(1), (means[k] / means[0]).toFixed(3)]),
]);
