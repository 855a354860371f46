// The readers and writers on real files and against highs, and the adapters against the solvers they stand in for.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { gunzipSync } from "node:zlib";
import { isClose, listProblems } from "../../../bench/lib/corpus.js";
import { importPeer } from "../../../bench/lib/import-peer.js";
import { loadSolver } from "../../../bench/lib/peers.js";
import { InputError, Model, solve } from "../../../dist/index.js";
import { INTEGER, Random } from "../../../dist/model/index.js";
import * as compat from "../../../dist/public/compat.js";
import { readModel, writeModel } from "../../../dist/public/formats.js";
import {
  forJavascriptLpSolver,
  fromJavascriptLpSolver,
  isSameAnswer,
  isSolution,
  randomKeyedModel,
} from "../../compat/keyed-models.js";
import {
  AWKWARD_NAMES,
  describeProblem,
  flawOf,
  forgiveFarSides,
  mutate,
  randomModel,
  tameNumber,
  withoutNames,
} from "../../formats/support.js";

const EXACT_FORMATS = ["mps", "lp", "json"];
/** Without --full, larger files are left out. */
const SMALL_GZIPPED_BYTES = 12_000;
const HIGHS_STATUSES = { 6: "empty", 7: "optimal", 8: "infeasible", 9: "infeasible or unbounded", 10: "unbounded" };

const highs = await (await importPeer("highs")).default();
const prepareHighs = await loadSolver("highs");

export default function* ({ shared, full }) {
  const samples = readSamples(`${shared}/corpus/formats`);
  for (const sample of samples) yield { name: sample.name, check: () => checkSample(sample) };
  for (const folder of ["netlib", "netlib-infeasible", "miplib3"]) {
    const paths = listProblems(shared, folder).map(({ path }) => path);
    const chosen = paths.filter((path) => full || statSync(path).size < SMALL_GZIPPED_BYTES);
    yield { name: `${folder} written and read`, check: () => checkCollection(chosen) };
  }
  const scale = full ? 5 : 1;
  yield { name: "random models read by highs", check: () => checkRandomWithHighs(200 * scale) };
  yield { name: "damaged samples", check: () => checkDamaged(samples, 200 * scale) };
  yield { name: "repetitive files", check: checkRepetitive };
  yield { name: "adapters", check: () => checkAdapters(1000 * scale) };
}

function readSamples(folder) {
  const lines = readFileSync(`${folder}/expected.csv`, "utf8").trim().split(/\r?\n/).slice(1);
  return lines.map((line) => {
    const [name, rows, columns, nonzeros, integers, status, objective] = line.split(",");
    const sizes = [rows, columns, nonzeros, integers].map(Number);
    const bytes = readFileSync(`${folder}/${name}`);
    return { name, bytes, sizes, status, objective: Number(objective), isAmbiguous: line.includes("ambiguous") };
  });
}

function checkSample(sample) {
  const warnings = [];
  const model = readModel(sample.bytes, { onWarning: (warning) => warnings.push(warning) });
  const { rowCount, columnCount, columns, kind, orderedSets } = model.toProblem();
  assert.deepEqual(
    [rowCount, columnCount, columns.value.length, kind.filter((flags) => flags & INTEGER).length],
    sample.sizes,
  );
  assert.ok(warnings.length > 0 || !sample.isAmbiguous, "An ambiguous file needs a warning.");
  assertAnswer(solve(model), sample, "clearcut");
  const texts = writeAndCompare(model);
  // highs reads no ordered sets, and no brackets in the names of an LP file.
  if (orderedSets.length > 0) return "not for highs";
  const readable = [
    ["mps", texts.mps],
    ["mps", writeModel(model, { format: "fixed-mps" })],
    ["lp", texts.lp],
  ];
  for (const [format, text] of readable) {
    if (format === "mps" || !text.includes("["))
      assertAnswer(solveInHighs(format, text), sample, `highs, from ${format}`);
  }
}

/** highs must find in each file the optimum that it finds in the arrays. Integer models are compared by their relaxation. */
function checkCollection(paths) {
  // The few that take longer than this are only written and read.
  const options = { solve_relaxation: true, simplex_iteration_limit: 10_000 };
  let compared = 0;
  for (const path of paths) {
    const model = readModel(readFileSync(path), { gunzip: gunzipSync });
    const texts = writeAndCompare(model, path);
    const expected = prepareHighs(model.toProblem(), { timeLimit: 1e6, ...options })();
    if (expected.status === "failed") continue;
    for (const format of ["mps", "lp"]) {
      if (format === "lp" && texts.lp.includes("[")) continue;
      assertAnswer(solveInHighs(format, texts[format], options), expected, `${path} as ${format}`);
      compared++;
    }
  }
  assert.ok(compared > paths.length);
  return `${paths.length} models in ${EXACT_FORMATS.length} formats; highs agrees on ${compared} files`;
}

/** Returns the text in each format. */
function writeAndCompare(model, label = "") {
  const before = describeProblem(model.toProblem());
  const written = EXACT_FORMATS.map((format) => {
    let isRenamed = false;
    const text = writeModel(model, { format, onWarning: () => (isRenamed = true) });
    const read = describeProblem(readModel(text).toProblem());
    const after = format === "mps" ? forgiveFarSides(read, before) : read;
    // JSON spells every finite double in full, and is many times quicker to compare than the objects.
    const spell = (description) => JSON.stringify(isRenamed ? withoutNames(description) : description);
    assert.ok(spell(after) === spell(before), `${label} changes as ${format}`);
    return [format, text];
  });
  return Object.fromEntries(written);
}

function solveInHighs(format, data, options = {}) {
  const model = highs.createModel();
  model.options.set({ output_flag: false, mip_rel_gap: 1e-9, ...options });
  model.readModel({ format, data });
  model.run();
  const answer = { status: HIGHS_STATUSES[model.getModelStatus()], objective: model.getObjectiveValue() };
  model.dispose();
  return answer;
}

function assertAnswer({ status, objective }, expected, label) {
  assert.ok(status?.split(" or ").includes(expected.status), `${label}: ${status}, not ${expected.status}`);
  if (status !== "optimal") return;
  assert.ok(isClose(objective, expected.objective), `${label}: ${objective}, not ${expected.objective}`);
}

function checkRandomWithHighs(count) {
  const names = AWKWARD_NAMES.filter((name) => !name.includes("["));
  let optimal = 0;
  for (let seed = 0; optimal < count; seed++) {
    const model = randomModel(Model, new Random(seed), { number: tameNumber, discrete: false, names });
    const expected = solve(model, { nodeLimit: 1000 });
    // Most random models are infeasible or unbounded, which shows little of what was read.
    if (expected.status !== "optimal" || model.variables.length === 0) continue;
    for (const format of ["mps", "fixed-mps", "lp"]) {
      const text = writeModel(model, { format });
      // A fractional bound on an integer can make highs miss the optimum, with its presolve or without, whatever it read.
      const solveWith = (presolve) => solveInHighs(format.replace("fixed-", ""), text, { presolve });
      const usual = solveWith("on");
      const answer = isClose(usual.objective, expected.objective) ? usual : solveWith("off");
      assertAnswer(answer, expected, `seed ${seed}:\n${text}`);
    }
    optimal++;
  }
  return `${count} models in 3 formats`;
}

/** Runs a call that may never return. Gives undefined if it hasn't after that many seconds. */
function withDeadline(seconds, call) {
  try {
    return runInNewContext("call()", { call }, { timeout: 1000 * seconds });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
}

/** Whether the text is a model. Anything but a sound model or an error with its line fails. */
function isModel(text, exact) {
  try {
    assert.equal(flawOf(readModel(text, { exact }).toProblem()), undefined);
    return true;
  } catch (error) {
    if (error instanceof InputError && error.line >= 1) return false;
    throw new Error(`${error.stack}\nin ${JSON.stringify(text.slice(0, 2000))}`, { cause: error });
  }
}

function checkDamaged(samples, rounds) {
  let models = 0;
  for (const [seed, { name, bytes }] of samples.entries()) {
    const random = new Random(seed);
    const fuzz = () =>
      Array.from({ length: rounds }, (_, round) => isModel(mutate(random, String(bytes)), round % 2 === 0));
    const outcomes = withDeadline(120, fuzz) ?? assert.fail(`Reading a damaged ${name} hangs.`);
    models += outcomes.filter(Boolean).length;
  }
  return `${samples.length * rounds} files: ${models} models, and typed errors for the rest`;
}

/** At this size a reader that is quadratic in anything takes minutes, and a linear one a fraction of a second. */
function checkRepetitive() {
  const size = 400_000;
  const mps = "ROWS\n N obj\n L c\nCOLUMNS\n x c 1\n";
  const lp = "min\n x\nst\n";
  const json = `{"format":"clearcut-model","version":1,"sense":"minimize",`;
  const files = [
    ...[" ", "\n", "*", "\t", " x c 0.1\n", " x", "1", "RHS\n"].map((unit) => [mps, unit, "\nENDATA"]),
    ...[" ", "\\", "+", "x[+", "x(", "1", "1e", "+0.1x", "x>=1\n", "c:x>=1\n", "x=1->", "x:", "c:x=1 ", "st\n"].map(
      (unit) => [lp, unit, "\nend"],
    ),
    ...["x=", "x+"].flatMap((unit) => [
      [`${lp}bounds\n`, `${unit}1`, "\nend"],
      [`${lp}c:`, unit, "\nend"],
    ]),
    ...[
      ["max:", "a", ""],
      [`${lp}sos\ns:S1::`, "x:1", "\nend"],
      [`${lp}gen\n`, "x ", "\nend"],
      [`${lp}lazy constraints 1`, " ", "x"],
    ],
    ...["[", "{", " ", `"a":1,`, "\\"].map((unit) => [json, unit, "}"]),
  ];
  for (const [start, unit, end] of files) {
    const text = start + unit.repeat(size / unit.length) + end;
    assert.notEqual(
      withDeadline(20, () => isModel(text, true)),
      undefined,
      `${JSON.stringify(start + unit)} repeated hangs.`,
    );
  }
  return `${files.length} files`;
}

/** Where a peer differs from its adapter, highs must side with the adapter. */
async function checkAdapters(count) {
  const yalps = await importPeer("yalps");
  const { default: jsLp } = await importPeer("javascript-lp-solver");
  const pairs = {
    yalps: [(model) => compat.solve(model), (model) => yalps.solve(model)],
    "javascript-lp-solver": [compat.default, jsLp].map(
      (solver) => (model) => fromJavascriptLpSolver(solver.Solve(forJavascriptLpSolver(model))),
    ),
  };
  const notes = Object.entries(pairs).map(([name, [adapter, peer]]) => {
    let agreed = 0;
    for (let seed = 0; seed < count; seed++) {
      const model = randomKeyedModel(new Random(seed));
      const [ours, theirs] = [adapter(model), withDeadline(2, () => peer(model))];
      assert.ok(ours.status !== "optimal" || isSolution(model, ours), `${name}, seed ${seed}: not a solution`);
      if (theirs !== undefined && isSameAnswer(ours, theirs)) agreed++;
      else assertAnswer(refereeOf(model), { status: ours.status, objective: ours.result }, `${name}, seed ${seed}`);
    }
    assert.ok(agreed > 0.8 * count, `${name} agrees on only ${agreed} of ${count}`);
    return `${name} agrees on ${agreed} of ${count}`;
  });
  return `${notes.join(", ")}; highs sides with clearcut on the rest`;
}

/** Solves a keyed model in highs, through a text that no code of clearcut's wrote. */
function refereeOf({ direction, objective, constraints, variables, integers, binaries }) {
  const sum = (key) =>
    Object.entries(variables)
      .map(([name, row]) => `${row[key] < 0 ? "" : "+"}${row[key] ?? 0} ${name}`)
      .join(" ");
  const signs = { min: ">=", max: "<=", equal: "=" };
  const rows = Object.entries(constraints).flatMap(([key, limits]) =>
    Object.entries(limits).map(([kind, limit]) => `${sum(key)} ${signs[kind]} ${limit}`),
  );
  const text = [direction, sum(objective), "subject to", ...rows, "general", ...integers, "binary", ...binaries, "end"];
  return solveInHighs("lp", text.join("\n"), { presolve: "off" });
}
