// Benders decomposition on the public two-stage problems, and on random ones against highs on their extensive forms.
import assert from "node:assert/strict";
import { solveTwoStage } from "../../../dist/public/benders.js";
import { isClose } from "../../../bench/lib/corpus.js";
import { randomFacilityLocation } from "../../../bench/lib/facility-location.js";
import { solve } from "../../../dist/index.js";
import { loadSolver } from "../../../bench/lib/peers.js";
import { listTwoStageProblems } from "../../../bench/lib/two-stage-corpus.js";
import { assertAgrees, assertEncloses } from "../../benders/compare.js";
import {
  builtModel,
  inSmallerUnits,
  METHODS,
  randomTwoStage,
  RISKS,
  SHAPES,
  writtenOut,
} from "../../benders/random-two-stage.js";

/** What the costs are multiplied by. With continuous recourse, half the problems have their quantities multiplied instead. */
const SCALES = [1, 1e-3, 1e3, 1e5, 1e7];

export default async function* ({ shared, full }) {
  for (const problem of listTwoStageProblems(shared)) {
    const check = problem.name === "dcap233_200" ? checkHandedOver : checkOptimum;
    yield { name: problem.name, check: () => check(problem, full) };
  }
  const highs = await loadSolver("highs");
  yield { name: "generated facility location", check: () => checkFacilities(highs) };
  for (const [name, shape] of Object.entries(SHAPES)) {
    yield { name: `random, ${name}`, check: () => checkRandom(shape, full ? 1000 : 100, highs) };
  }
}

function checkOptimum({ name, rows, objective, load }, full) {
  const loaded = load();
  assert.equal(loaded.extensiveForm().constraints.length, rows);
  const isQuick = !/^sslp_1/.test(name);
  const methods = [{}, ...(full && isQuick ? [{ driver: "loop" }, { cuts: "single" }, { cuts: "multiple" }] : [])];
  for (const method of methods) {
    const result = loaded.solve({ timeLimit: 60 }, method);
    assert.equal(result.status, "optimal");
    assert.deepEqual(
      result.benders.notices.filter((notice) => /extensive form/.test(notice)),
      [],
    );
    assert.ok(isClose(result.objective, objective), `${result.objective} for ${objective}`);
    assertEncloses(result, objective, 1, JSON.stringify(method));
  }
}

/** Its integer recourse depends on continuous first-stage variables. */
function checkHandedOver({ name, objective, load }) {
  const result = load().solve({ workLimit: 3e8 });
  assert.match(result.benders.notices[0], /extensive form/);
  assertEncloses(result, objective, 1, name);
}

/** The benchmark's family, at a size that highs solves, both as scenarios and decomposed from its extensive form. */
function checkFacilities(highs) {
  const model = randomFacilityLocation({ sites: 10, customers: 25, scenarios: 25 });
  const whole = model.extensiveForm();
  const expected = highs(whole.toProblem())();
  for (const result of [solveTwoStage(model), solve(whole, { benders: true })]) {
    assertAgrees(result, expected, 1, "facility location");
    assert.equal(result.benders.blocks, 25);
  }
}

function checkRandom(shape, count, highs) {
  const verdicts = { optimal: 0, infeasible: 0, unbounded: 0 };
  for (let seed = 0; seed < count; seed++) {
    const risk = RISKS[seed % RISKS.length];
    const scale = SCALES[seed % SCALES.length];
    const draw = (costScale) => randomTwoStage(1000 + seed, { ...shape, risk, scale: costScale, size: 7 });
    const scalesQuantities = !shape.hasIntegerRecourse && seed % 40 >= 20;
    const data = scalesQuantities ? inSmallerUnits(draw(1), scale) : draw(scale);
    // The peer solves the problem at its natural scale, where it is the most reliable.
    const { status, objective } = verdictOf(writtenOut(draw(1)).model.toProblem(), highs);
    const method = METHODS[Math.floor(seed / RISKS.length) % METHODS.length];
    for (const options of [{ risk }, { risk, ...method }]) {
      const label = `seed ${1000 + seed}, scale ${scale}, ${JSON.stringify(options)}`;
      assertAgrees(
        solveTwoStage(builtModel(data), options),
        { status, objective: scale * objective },
        data.sense,
        label,
      );
    }
    verdicts[status]++;
  }
  return JSON.stringify(verdicts);
}

/** highs doesn't always tell infeasible from unbounded, so feasibility is settled first, without the costs. */
function verdictOf(problem, highs) {
  const options = { mip_rel_gap: 0, mip_abs_gap: 0, mip_feasibility_tolerance: 1e-9, presolve: "off" };
  const feasibility = highs({ ...problem, cost: new Float64Array(problem.columnCount) }, options)();
  if (feasibility.status !== "optimal") return feasibility;
  const answer = highs(problem, options)();
  return answer.status === "optimal" ? answer : { status: "unbounded" };
}
