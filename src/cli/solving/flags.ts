// The flags of clearcut solve, and the options of the library that they stand for.
import { between, COUNT, NON_NEGATIVE, OptionError, WHOLE_NUMBER } from "../../model/index.js";
import { FROM_ONE, type SolveOptions } from "../../solve/index.js";
import { choiceFlag, type FlagValues, listFlag, numberFlag, spellFlag, switchFlag, textFlag } from "../flags.js";
import { THREADS_FLAG } from "../threads.js";

export const SOLVE_FLAGS = {
  timeLimit: numberFlag("S", "Stop after S seconds, with the best solution found", NON_NEGATIVE),
  nodeLimit: numberFlag("N", "Stop after N nodes of the search tree", COUNT),
  iterationLimit: numberFlag("N", "Stop after N simplex iterations", COUNT),
  workLimit: numberFlag("N", "Stop after N units of counted work, which repeats exactly", NON_NEGATIVE),
  memoryLimit: numberFlag("MB", "Stop when the search tree takes about MB megabytes (default 1024)", NON_NEGATIVE),
  gap: numberFlag("G", "Optimal once |objective - bound| / max(1, |objective|) <= G (default 1e-6)", between(0, 1)),
  absoluteGap: numberFlag("G", "Optimal once |objective - bound| <= G (default 0)", NON_NEGATIVE),
  integralityTolerance: numberFlag("T", "A value within T of an integer is one (default 1e-6)", between(1e-9, 0.1)),
  primalTolerance: numberFlag("T", "The simplex may miss a bound or a side by T (default 1e-7)", between(1e-10, 1e-2)),
  dualTolerance: numberFlag("T", "A reduced cost may have the wrong sign by T (default 1e-7)", between(1e-10, 1e-2)),
  seed: numberFlag("N", "Seed the solver's random choices (default 0)", WHOLE_NUMBER),
  threads: THREADS_FLAG,
  start: textFlag("FILE", "Start the search from a solution, whole or partial, as --solution writes it"),
  solutions: numberFlag("K", "List the K best solutions that differ in their integer variables", FROM_ONE),
  relax: switchFlag("Solve the linear relaxation"),
  exact: switchFlag("Report only what an exact proof shows; without one in time, the status is limit"),
  noPresolve: switchFlag("Solve the model as written, without reducing it first"),
  algorithm: choiceFlag(["auto", "dual", "primal", "barrier"], "For an LP, or the root of a MILP (default auto)"),
  benders: switchFlag("Solve by Benders decomposition"),
  master: listFlag("NAME", "With --benders: a variable of the master; repeat for each (default: the integers)"),
  bendersDriver: choiceFlag(["tree", "loop"], "With --benders: cut within one search, or re-solve (default tree)"),
  bendersCuts: choiceFlag(["auto", "single", "multiple"], "With --benders: one cut a round, or one for each block"),
  sensitivity: switchFlag("For a linear program: the ranges of costs and right-hand sides"),
  explain: switchFlag("Say why the model is infeasible or unbounded"),
  solution: textFlag("FILE", "Write the solution: JSON for a name that ends in .json, otherwise name and value lines"),
  certificate: textFlag("FILE", "Write an exact proof of the answer, for clearcut verify"),
  trace: textFlag("FILE", "Write each step as JSON Lines, for clearcut trace"),
  log: switchFlag("Log progress from the start, not only after the first second"),
};

export type SolveFlags = FlagValues<typeof SOLVE_FLAGS>;

type Key = keyof SolveFlags;

/** Refuses the flags that would have no effect together, since ignoring one would mislead. */
export function checkCombinations(flags: SolveFlags, isTwoStage: boolean): void {
  const refuse = (keys: readonly Key[], reason: string): void => {
    const given = keys.find((key) => (key === "master" ? flags.master.length > 0 : (flags[key] ?? false) !== false));
    if (given !== undefined) throw new OptionError(`${spellFlag(given)} ${reason}.`);
  };
  if (!flags.benders) refuse(["master", "bendersDriver", "bendersCuts"], "is for Benders decomposition. Add --benders");
  else refuse(["relax", "sensitivity"], "can't be used with --benders. Leave one of them out");
  if (flags.relax) refuse(["certificate", "start"], "can't be used with --relax. Leave one of them out");
  if (flags.solutions !== undefined) {
    refuse(["relax", "exact", "certificate", "trace"], "can't be used with --solutions. Leave one of them out");
  }
  if (flags.benders && isTwoStage) {
    refuse(["master"], "isn't for SMPS files, where the .tim file decides the stages. Leave it out");
    refuse(
      [
        "memoryLimit",
        "integralityTolerance",
        "primalTolerance",
        "dualTolerance",
        "start",
        "noPresolve",
        "algorithm",
        "solutions",
      ],
      "isn't available for an SMPS problem with --benders. Leave one of them out",
    );
  }
}

/** The options that every kind of solve takes. */
export function stoppingOptions({
  timeLimit,
  nodeLimit,
  iterationLimit,
  workLimit,
  gap,
  absoluteGap,
  seed,
}: SolveFlags): Pick<
  SolveOptions,
  "timeLimit" | "nodeLimit" | "iterationLimit" | "workLimit" | "gap" | "absoluteGap" | "seed"
> {
  return { timeLimit, nodeLimit, iterationLimit, workLimit, gap, absoluteGap, seed };
}
