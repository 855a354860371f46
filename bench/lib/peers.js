// The solvers of the benchmarks behind one interface:
//
//   const prepare = await loadSolver("highs");
//   const solve = prepare(problem, { timeLimit: 10 });   // converts the model, outside the clock
//   const { status, objective, seconds, iterations, nodes } = solve();
//
// `status` is optimal, infeasible, unbounded, limit or failed, and `objective` is in the model's own sense.
// Any other name is taken for a folder in which another version of clearcut has been built.
// yalps and javascript-lp-solver may never return: run them through racer.js, which can stop them.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { INTEGER, isContinuous, transpose } from "../../dist/model/index.js";

export async function loadSolver(name) {
  const prepare = await (LOADERS[name]?.() ?? LOADERS.clearcut(pathToFileURL(`${resolve(name)}/`)));
  return (problem, { timeLimit = 60, ...options } = {}) => {
    const { run, read } = prepare(problem, timeLimit, options);
    return () => {
      const start = performance.now();
      const raw = run();
      const seconds = (performance.now() - start) / 1000;
      return { ...read(raw), seconds };
    };
  };
}

const inOwnSense = (problem, costTimesX) => problem.sense * (costTimesX + problem.offset);

export async function loadHighs() {
  return (await import("highs")).default();
}

export function highsModelOf(highs, problem, options) {
  const { rowCount: numRows, columnCount: numCols, columns } = problem;
  const model = highs.createModel();
  model.options.set({ output_flag: false, mip_rel_gap: 1e-6, ...options });
  model.passModel({
    numRows,
    numCols,
    colCost: problem.cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    offset: problem.offset,
    matrix: {
      format: "csc",
      numRows,
      numCols,
      starts: columns.start,
      indices: columns.index,
      values: columns.value,
    },
    ...(isContinuous(problem) ? {} : { integrality: Int32Array.from(problem.kind) }),
  });
  return model;
}

const LOADERS = {
  async clearcut(folder = new URL("../../", import.meta.url)) {
    const { Model, solve } = await import(new URL("dist/bundle/index.js", folder));
    return (problem, timeLimit, options) => {
      const model = Model.fromProblem(problem);
      return {
        run: () => solve(model, { timeLimit, ...options }),
        read: ({ status, objective, bound, iterations, nodes }) => ({ status, objective, bound, iterations, nodes }),
      };
    };
  },

  async highs() {
    const highs = await loadHighs();
    const statuses = { 7: "optimal", 8: "infeasible", 10: "unbounded", 13: "limit" };
    return (problem, timeLimit, options) => {
      const model = highsModelOf(highs, problem, { time_limit: timeLimit, ...options });
      const read = () => {
        const answer = {
          status: statuses[model.getModelStatus()] ?? "failed",
          objective:
            Number(model.info.get("primal_solution_status")) === 2 ? problem.sense * model.getObjectiveValue() : null,
          iterations: Number(model.info.get("simplex_iteration_count")),
          nodes: Number(model.info.get("mip_node_count")),
        };
        model.dispose();
        return answer;
      };
      return { run: () => model.run(), read };
    };
  },

  async "glpk.js"() {
    const glpk = await (await import("glpk.js/node")).default();
    const statuses = { [glpk.GLP_OPT]: "optimal", [glpk.GLP_NOFEAS]: "infeasible", [glpk.GLP_UNBND]: "unbounded" };
    const sides = (lb, ub) => {
      const open = lb > -Infinity ? glpk.GLP_LO : ub < Infinity ? glpk.GLP_UP : glpk.GLP_FR;
      const type = lb === ub ? glpk.GLP_FX : lb > -Infinity && ub < Infinity ? glpk.GLP_DB : open;
      return { type, lb: lb > -Infinity ? lb : 0, ub: ub < Infinity ? ub : 0 };
    };
    return (problem, timeLimit) => {
      const { start, index, value } = transpose(problem.columns, problem.rowCount);
      const names = Array.from(problem.cost, (_, column) => `x${column}`);
      const lp = {
        name: "model",
        objective: {
          direction: glpk.GLP_MIN,
          name: "cost",
          vars: names.map((name, j) => ({ name, coef: problem.cost[j] })),
        },
        subjectTo: Array.from(problem.rowLower, (lower, row) => ({
          name: `c${row}`,
          vars: Array.from(index.subarray(start[row], start[row + 1]), (j, k) => ({
            name: names[j],
            coef: value[start[row] + k],
          })),
          bnds: sides(lower, problem.rowUpper[row]),
        })),
        bounds: names.map((name, j) => ({ name, ...sides(problem.lower[j], problem.upper[j]) })),
        generals: names.filter((_, j) => problem.kind[j] & INTEGER),
      };
      return {
        run: () => glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, presol: true, tmlim: timeLimit, mipgap: 1e-6 }),
        read: ({ result, time }) => ({
          status: statuses[result.status] ?? (time >= 0.95 * timeLimit ? "limit" : "failed"),
          // Without a solution it still reports an objective, of 0.
          objective: [glpk.GLP_OPT, glpk.GLP_FEAS].includes(result.status) ? inOwnSense(problem, result.z) : null,
        }),
      };
    };
  },

  async yalps() {
    const { solve } = await import("yalps");
    return (problem, timeLimit) => {
      const { constraints, variables, integers, constant } = withNonNegativeVariables(problem);
      const model = { direction: "minimize", objective: "cost", constraints, variables, integers };
      return {
        run: () => solve(model, { timeout: 1000 * timeLimit, maxPivots: Infinity }),
        read: ({ status, result }) => ({
          status: { timedout: "limit", cycled: "failed" }[status] ?? status,
          objective: inOwnSense(problem, result + constant),
        }),
      };
    };
  },

  async "javascript-lp-solver"() {
    const { default: solver } = await import("javascript-lp-solver");
    return (problem) => {
      const { constraints, variables, integers, constant } = withNonNegativeVariables(problem);
      const ints = Object.fromEntries(integers.map((name) => [name, 1]));
      return {
        run: () => solver.Solve({ optimize: "cost", opType: "min", constraints, variables, ints }),
        read: ({ feasible, bounded, result }) => ({
          status: !feasible ? "infeasible" : bounded === false ? "unbounded" : "optimal",
          objective: inOwnSense(problem, result + constant),
        }),
      };
    };
  },
};

/** The two pure solvers know only x >= 0: a column is shifted to its lower bound or split, and its upper bound is a row. */
function withNonNegativeVariables(problem) {
  const { start, index, value } = problem.columns;
  const shifted = new Float64Array(problem.rowCount);
  const constraints = {};
  const variables = {};
  const integers = [];
  let constant = 0;
  for (let column = 0; column < problem.columnCount; column++) {
    const isSplit = problem.lower[column] === -Infinity;
    const shift = isSplit ? 0 : problem.lower[column];
    const entries = [["cost", problem.cost[column]]];
    constant += shift * problem.cost[column];
    for (let k = start[column]; k < start[column + 1]; k++) {
      entries.push([`c${index[k]}`, value[k]]);
      shifted[index[k]] += shift * value[k];
    }
    if (problem.upper[column] < Infinity) {
      entries.push([`u${column}`, 1]);
      constraints[`u${column}`] = { max: problem.upper[column] - shift };
    }
    for (const sign of isSplit ? [1, -1] : [1]) {
      const name = `${sign > 0 ? "x" : "y"}${column}`;
      variables[name] = Object.fromEntries(entries.map(([key, entry]) => [key, sign * entry]));
      if (problem.kind[column] & INTEGER) integers.push(name);
    }
  }
  for (let row = 0; row < problem.rowCount; row++) {
    const [min, max] = [problem.rowLower[row] - shifted[row], problem.rowUpper[row] - shifted[row]];
    constraints[`c${row}`] =
      min === max ? { equal: min } : { ...(min > -Infinity && { min }), ...(max < Infinity && { max }) };
  }
  return { constraints, variables, integers, constant };
}
