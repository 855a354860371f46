// Certificates for the public problems, for pooling designs, and for random programs, where they also audit `solve`.
// With VIPRCHK set to the path of VIPR's own checker, every certificate must pass that one too.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Model, solve } from "../../../dist/index.js";
import { certify } from "../../../dist/public/audit.js";
import { extensiveForm } from "../../../dist/public/pooling.js";
import { isClose, listProblems } from "../../../bench/lib/corpus.js";
import { readProblemFile } from "../../../bench/lib/read-problem.js";
import { Random } from "../../../dist/model/index.js";

/** Those whose solve may take minutes. */
const OUT_OF_REACH = ["qap12", "qap15"];
const QUICK_INTEGER = "egout enigma flugpl gen gt2 khb05250 lseu misc03 p0033 p0201 p0282 stein27 vpm1".split(" ");
const SLOWER_INTEGER = "air03 bell5 blend2 dcmulti dsbmip fiber gesa3 misc06 mod008 mod010 p0548 qnet1 rgn".split(" ");

export default function* ({ shared, full }) {
  const linear = listProblems(shared, "netlib").filter(({ name, rows }) =>
    full ? !OUT_OF_REACH.includes(name) : rows <= 600,
  );
  const integer = listProblems(shared, "miplib3").filter(
    ({ name }) => QUICK_INTEGER.includes(name) || (full && SLOWER_INTEGER.includes(name)),
  );
  for (const { name, path, status, objective } of [
    ...linear,
    ...listProblems(shared, "netlib-infeasible"),
    ...integer,
  ]) {
    const check = () => checkProof(Model.fromProblem(readProblemFile(path, { exact: true })), status, objective);
    yield { name: `${name} (${status})`, check };
  }

  const folder = `${shared}/pooling/instances`;
  const designs = readFileSync(`${folder}/expected.csv`, "utf8")
    .split(/\r?\n/)
    .filter((line) => line.startsWith("small-"));
  for (const [file, , , totalTests] of designs.slice(0, full ? Infinity : 4).map((line) => line.split(","))) {
    const load = () => extensiveForm(JSON.parse(readFileSync(`${folder}/${file}`, "utf8")));
    yield { name: file, check: () => checkProof(load(), "optimal", Number(totalTests)) };
  }

  yield { name: "random programs", check: () => checkRandom(full ? 3000 : 200) };
}

function checkProof(model, status, objective, result = solve(model)) {
  const certification = certify(model, result);
  assert.ok(certification.proven, certification.reason);
  assert.equal(certification.claim, status);
  assert.equal(certification.discrepancy, null);
  assert.ok(objective === null || isClose(certification.objective, objective), `proved ${certification.objective}`);
  if (process.env.VIPRCHK) checkWithViprchk(certification.text);
}

function checkWithViprchk(text) {
  const folder = mkdtempSync(join(tmpdir(), "clearcut-"));
  try {
    writeFileSync(join(folder, "proof.vipr"), text);
    execFileSync(process.env.VIPRCHK, [join(folder, "proof.vipr")], { stdio: ["ignore", "ignore", "pipe"] });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function checkRandom(count) {
  const statuses = {};
  for (let seed = 0; seed < count; seed++) {
    const model = randomModel(seed);
    const result = solve(model);
    statuses[result.status] = (statuses[result.status] ?? 0) + 1;
    try {
      checkProof(model, result.status, result.objective, result);
    } catch (error) {
      throw new Error(`seed ${seed}: ${error.message}`, { cause: error });
    }
  }
  assert.deepEqual(Object.keys(statuses).sort(), ["infeasible", "optimal", "unbounded"]);
  return JSON.stringify(statuses);
}

/** Too large to enumerate: bounded integers, continuous variables with any bounds, and fixed charges. */
function randomModel(seed) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const model = new Model();
  const point = Array.from({ length: between(4, 24) }, () => between(0, 1));
  const kinds = [{ type: "binary" }, { type: "binary" }, { type: "integer", lower: -2, upper: 7 }, { upper: 12.5 }, {}];
  if (seed % 4 === 0) kinds.push({ lower: -Infinity });
  const variables = point.map(() => model.addVariable(kinds[random.below(kinds.length)]));
  for (let left = between(2, 16); left > 0; left--) {
    const row = point.map(() => (random.below(3) === 0 ? between(-12, 25) : 0));
    const activity = row.reduce((sum, value, j) => sum + value * point[j], seed % 5 === 0 ? between(-9, 9) : 0);
    const divisor = [1, 1, 10, 1000][random.below(4)];
    const [lower, upper] = [(activity - between(0, 9)) / divisor, (activity + between(0, 9)) / divisor];
    const sides = [{ upper }, { upper }, { lower }, { lower, upper }, { equal: activity / divisor }][random.below(5)];
    model.addConstraint(
      row.map((value, j) => [value / divisor, variables[j]]),
      sides,
    );
  }
  const costs = variables.map((variable) => [between(-20, 20), variable]);
  for (const variable of variables.filter(() => random.below(5) === 0)) {
    const open = model.addVariable({ type: "binary" });
    model.addConstraint(
      [
        [1, variable],
        [-between(2, 100), open],
      ],
      { upper: 0 },
    );
    costs.push([between(1, 30), open]);
  }
  if (seed % 2 === 0) model.minimize(costs, 1.5);
  else model.maximize(costs.map(([cost, variable]) => [-cost / 10, variable]));
  return model;
}
