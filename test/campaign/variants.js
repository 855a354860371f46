// The ways in which each model is solved. A variant maps `(model, draw)` to what it changes:
//
//   model      an equivalent model, whose objective is `factor` times the original's
//   maximise   whether to state it as the maximisation of the negated objective
//   options    for `solve`
//   lazy       the rows that are left out until a candidate violates them
//   padding    how many rows to add that ask for nothing
//   team       the size and the grain of a simulated team of threads
import { shifted } from "./decimal.js";
import { isBinary, isBounded, isInteger, isSemi, renumbered } from "./draft.js";
import { list } from "./draw.js";

function permuted({ columns, rows, sets }, draw) {
  const order = draw.shuffled(list(columns.length));
  const moved = (row) => renumbered({ ...row, terms: draw.shuffled(row.terms) }, (column) => order.indexOf(column));
  const movedSets = sets?.map((set) => ({ ...set, members: set.members.map((column) => order.indexOf(column)) }));
  return {
    model: { columns: order.map((column) => columns[column]), rows: draw.shuffled(rows).map(moved), sets: movedSets },
    maximise: draw.chance(0.5),
  };
}

/** Changes the units of rows, continuous columns and the objective by powers of ten, in decimal and so exactly. */
function rescaled({ columns, rows, sets }, draw) {
  const places = () => (draw.chance(0.4) ? 0 : draw.integer(-3, 3));
  const sides = ({ lower, upper }, by) => ({ lower: shifted(lower, by), upper: shifted(upper, by) });
  const ofObjective = places();
  const ofColumn = columns.map((column) => (isInteger(column) ? 0 : places()));
  const model = {
    sets,
    columns: columns.map((column, j) => ({
      ...column,
      ...sides(column, ofColumn[j]),
      cost: shifted(column.cost, ofObjective - ofColumn[j]),
    })),
    rows: rows.map((row) => {
      const by = places();
      const terms = row.terms.map(([coefficient, j]) => [shifted(coefficient, by - ofColumn[j]), j]);
      return { ...row, ...sides(row, by), terms };
    }),
  };
  return { model, factor: shifted(1, ofObjective) };
}

/**
 * Benders needs columns on both sides. A linear program gets a master at random, and a binary one sometimes leaves
 * binaries to the subproblems. In a model that is all discrete, one row's activity becomes a continuous column.
 */
function decomposed({ columns, rows, sets = [] }, draw) {
  const inIndicator = (j) => rows.some(({ terms, when }) => when && terms.some(([, column]) => column === j));
  const inSet = (j) => sets.some(({ members }) => members.includes(j));
  const discrete = columns.filter((column, j) => isInteger(column) || isSemi(column) || inIndicator(j) || inSet(j));
  const options = { benders: { driver: draw.chance(0.75) ? "tree" : "loop" } };
  const withMaster = (master) => ({
    options: { benders: { ...options.benders, master: master.map((j) => `x${j + 1}`) } },
  });
  if (discrete.length === 0) return withMaster(draw.some(list(columns.length), 1, columns.length - 1));
  const binaries = list(columns.length).filter((j) => isBinary(columns[j]));
  if (
    binaries.length === discrete.length &&
    binaries.length > 1 &&
    sets.length === 0 &&
    !rows.some(({ when }) => when) &&
    draw.chance(0.2)
  ) {
    return withMaster(draw.some(binaries, Math.ceil(binaries.length / 2), binaries.length - 1));
  }
  if (discrete.length < columns.length) return { options };
  const chosen = draw.pick(rows.filter(({ when }) => !when));
  const equation = { terms: [...chosen.terms, [-1, columns.length]], lower: 0, upper: 0 };
  const model = {
    sets,
    columns: [...columns, { type: "continuous", cost: 0, lower: chosen.lower, upper: chosen.upper }],
    rows: rows.map((row) => (row === chosen ? equation : row)),
  };
  return { model, options };
}

/** Leaving a row out must not make the model unbounded, since a callback can then only be shown so many points. */
function withLazyRows({ columns, rows }, draw) {
  const hasBoundedObjective = columns.every(
    ({ cost, lower, upper }) => !(cost * (cost > 0 ? lower : upper) === -Infinity),
  );
  const mayWait = ({ terms, when }) => !when && (hasBoundedObjective || terms.every(([, j]) => isBounded(columns[j])));
  return { lazy: rows.filter((row) => mayWait(row) && draw.chance(0.4)) };
}

/** Many rows earn the clause-learning search a turn before the root, as long as presolve doesn't remove them. */
function logicFirst(model, draw) {
  return { options: { presolve: false }, padding: 1400, ...(draw.chance(0.3) ? withLazyRows(model, draw) : {}) };
}

/** A tiny grain has helpers join at once. Without the techniques that settle a small model, there is a tree to share. */
function shared(model, draw) {
  const team = { size: draw.integer(2, 4), grain: draw.pick([30, 300, 3000]) };
  if (draw.chance(0.25)) return { ...decomposed(model, draw), team };
  if (draw.chance(0.1)) return { ...logicFirst(model, draw), team };
  return { options: { presolve: draw.chance(0.4), cuts: draw.chance(0.5), heuristics: draw.chance(0.5) }, team };
}

export const VARIANTS = {
  default: () => ({}),
  permuted,
  rescaled,
  "no-presolve": () => ({ options: { presolve: false } }),
  "gap-0": () => ({ options: { gap: 0 } }),
  barrier: (_, draw) => ({ options: { algorithm: "barrier", presolve: draw.chance(0.5) } }),
  benders: decomposed,
  lazy: withLazyRows,
  "logic-first": logicFirst,
  threads: shared,
};
