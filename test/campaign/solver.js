// The campaign's only contact with the solver: the public API of a built package, and for threads a simulated team.
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { simulatedThreads } from "../support/simulated-threads.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The exports of the package that was built in the folder. */
export async function loadBuild(folder = ROOT) {
  const load = async (...names) => {
    const modules = names.map((name) => import(pathToFileURL(join(resolve(folder), "dist", `${name}.js`)).href));
    return Object.assign({}, ...(await Promise.all(modules)));
  };
  // The bundle doesn't export the parts of a team, and an older build has none.
  const unbundled = await load("index", "model/run", "threads/lead-team", "threads/helper-job").catch(() => undefined);
  return { ...(await load("bundle/index", "bundle/formats", "bundle/audit")), unbundled };
}

const termsIn = (built, terms) => terms.map(([coefficient, column]) => [coefficient, built.variable(column)]);

export function buildModel({ Model }, { model, maximise = false, lazy = [], padding = 0 }) {
  const built = new Model();
  for (const { type, lower, upper } of model.columns) built.addVariable({ type, lower, upper });
  model.rows.forEach((row, i) => {
    const [terms, sides] = [termsIn(built, row.terms), { name: `c${i + 1}`, lower: row.lower, upper: row.upper }];
    if (row.when) built.addIndicator(built.variable(row.when[0]), row.when[1], terms, sides);
    else if (!lazy.includes(row)) built.addConstraint(terms, sides);
  });
  for (let i = 0; i < padding; i++) built.addConstraint([], { name: `pad${i + 1}`, upper: 1 });
  for (const { type, members } of model.sets ?? []) {
    const variables = members.map((column) => built.variable(column));
    built.addSos(variables, { type });
  }
  const costs = model.columns.map(({ cost }, column) => [maximise ? -cost : cost, column]);
  built[maximise ? "maximize" : "minimize"](termsIn(built, costs));
  return built;
}

/** A callback that adds each row once, when a candidate first misses it. */
function lazyCallback(built, rows) {
  const waiting = new Set(rows);
  return (candidate) => {
    for (const row of waiting) {
      const terms = termsIn(built, row.terms);
      const sum = terms.reduce((total, [coefficient, variable]) => total + coefficient * candidate.value(variable), 0);
      if (sum >= row.lower && sum <= row.upper) continue;
      candidate.addLazyConstraint(terms, { lower: row.lower, upper: row.upper });
      waiting.delete(row);
    }
  };
}

/** Solves a variant, and returns the answer as one to the minimisation. What the solver throws is an answer too. */
export function answerTo(given, variant, limits) {
  try {
    const { team } = variant;
    const build = (team && given.unbundled) ?? given;
    const threads = build !== given && simulatedThreads(build, team.size, team.grain);
    const built = buildModel(build, variant);
    const callbacks = variant.lazy && { onCandidate: lazyCallback(built, variant.lazy) };
    const result = build.solve(built, { ...limits, ...variant.options, ...callbacks, ...threads });
    const minimised = (value) => (typeof value === "number" ? (variant.maximise ? -value : value) : undefined);
    return {
      status: result.status,
      objective: minimised(result.objective),
      bound: minimised(result.bound),
      values: result.values ?? undefined,
      point: result.point,
    };
  } catch (error) {
    return { status: "threw", error };
  }
}
