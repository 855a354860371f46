// Builds the parts of one search on one presolved problem. Each step of the search picks the few that it needs.
import { CliqueTable, Domain, type Implications, inequalitiesOf } from "../../domain/index.js";
import type { Problem, Run, SparseRow, Task } from "../../model/index.js";
import { OrderedSets } from "../branching/ordered-sets.js";
import { Pseudocosts } from "../branching/pseudocosts.js";
import type { Gate } from "../incumbent/gate.js";
import { PresolvedGate } from "../incumbent/presolved-gate.js";
import type { SolveState } from "../incumbent/solve-state.js";
import type { PresolvedProblem } from "../problem/presolved-problem.js";
import { ReducedCostFixer } from "../relaxation/reduced-costs.js";
import { Relaxation } from "../relaxation/relaxation.js";
import type { TreeSettings } from "../settings.js";
import { ConflictLearner } from "./conflict-learner.js";
import { DebugSolution } from "./debug-solution.js";
import type { Nesting } from "./nesting.js";
import { OpenNodes } from "./open-nodes.js";

/** What the root leaves for the rest of the search. */
export interface RootRecord {
  values: Float64Array | undefined;
  /** The rows beyond the problem's that were tight in the root's latest optimum. */
  cuts: readonly SparseRow[];
  /** What a restart or a sub-search takes over. */
  implications: Implications;
}

export interface SearchParts {
  readonly run: Run;
  readonly settings: TreeSettings;
  readonly solveState: SolveState;
  readonly nesting: Nesting;
  readonly presolved: PresolvedProblem;
  /** The same as `presolved.problem`. */
  readonly problem: Problem;
  /** The integer columns that weren't fixed when the search began. */
  readonly integers: Int32Array;
  readonly gate: PresolvedGate;
  readonly openNodes: OpenNodes;
  readonly domain: Domain;
  /** Empty until the root is strengthened. */
  readonly cliqueTable: CliqueTable;
  readonly relaxation: Relaxation;
  readonly sets: OrderedSets;
  readonly pseudocosts: Pseudocosts;
  readonly reducedCosts: ReducedCostFixer;
  readonly conflicts: ConflictLearner;
  readonly root: RootRecord;
  /** Cuts that were tight in a node from another thread, and have yet to join the cut pool. */
  readonly travelledCuts: SparseRow[];
  readonly debug: DebugSolution | undefined;
  /** The work since this search began. */
  readonly workDone: () => number;
}

/** Pauses between the parts that take long to build. Returns `undefined` if the search is stopped meanwhile. */
export function* buildSearchParts(
  presolved: PresolvedProblem,
  gate: Gate,
  nesting: Nesting,
  settings: TreeSettings,
): Task<SearchParts | undefined> {
  const solveState = gate.state;
  const { run, isSteered } = solveState;
  const { problem, debugSolution } = presolved;
  if (yield* solveState.pause()) return undefined;
  const inequalities = inequalitiesOf(problem);
  if (yield* solveState.pause()) return undefined;
  const domain = new Domain(problem, inequalities, run, settings.propagation);
  if (yield* solveState.pause()) return undefined;
  const relaxation = new Relaxation(problem, domain, run, settings.simplex, isSteered);
  if (yield* solveState.pause()) return undefined;

  const integers = new Int32Array(problem.columnCount)
    .map((_, column) => column)
    .filter((column) => domain.isInteger[column] && !domain.isFixed(column));
  const pseudocosts = new Pseudocosts(problem.columnCount);
  const debug = debugSolution && new DebugSolution(debugSolution, problem, domain, solveState);
  const startWork = run.work;
  const workDone = (): number => run.work - startWork;
  return {
    run,
    settings,
    solveState,
    nesting,
    presolved,
    problem,
    integers,
    gate: new PresolvedGate(presolved, gate, domain, integers),
    openNodes: new OpenNodes(solveState),
    domain,
    cliqueTable: new CliqueTable(problem.columnCount, run),
    relaxation,
    sets: new OrderedSets(problem.orderedSets, domain),
    pseudocosts,
    reducedCosts: new ReducedCostFixer(domain, integers),
    conflicts: new ConflictLearner(domain, run, settings.conflicts, workDone, (literals, lowerBounds) => {
      pseudocosts.recordConflict(literals);
      debug?.checkNogood(literals, lowerBounds);
    }),
    root: { values: undefined, cuts: [], implications: presolved.implications },
    travelledCuts: [],
    debug,
    workDone,
  };
}
