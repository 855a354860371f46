// From a problem to the text of its certificate.
import {
  type ExactRange,
  exactSide,
  exactTerms,
  exactValue,
  fraction,
  inexpressiblePart,
  multiply,
  type Statement,
  statementOf,
} from "../audit/index.js";
import type { Basis, Problem, Run, SparseRow, Task } from "../model/index.js";
import { Program } from "./program.js";
import { ABSURDITY, type Findings, Proof } from "./proof.js";
import { Goal } from "./tree/goal.js";
import { Search } from "./tree/search.js";
import { Unproven } from "./unproven.js";

/** What the solver hands to the proof. A wrong point or basis costs time, and nothing else. */
export interface Evidence {
  readonly point?: Float64Array | undefined;
  readonly basis?: Basis | undefined;
  /** Rows that hold by the user's word. */
  readonly assumedRows?: readonly SparseRow[] | undefined;
}

/** Proves what is true of the problem in exact arithmetic, to within the relative `gap`. Throws `Unproven`. */
export function* prove(problem: Problem, evidence: Evidence, gap: number, run: Run): Task<string> {
  const part = inexpressiblePart(problem);
  if (part !== undefined) {
    throw new Unproven(`The model has ${part}, which a certificate can't express. Write them with binary variables.`);
  }
  const model = statementOf(problem);
  const assumed = (evidence.assumedRows ?? []).flatMap(sidesOf);
  const proof = new Proof(model, assumed);
  const findings = yield* search(model, assumed, proof, evidence, gap, run);
  if (findings.ray === undefined || findings.solution !== undefined) return yield* proof.text(findings, run);

  // A ray proves nothing until a solution is known. Without an objective, the search ends at the first, or shows that
  // there is none; its steps then don't mention the objective.
  const { solution } = yield* search({ ...model, objective: new Map() }, assumed, proof, evidence, 0, run);
  return yield* proof.text(solution ? { solution, ray: findings.ray } : {}, run);
}

function* search(
  model: Statement,
  assumed: readonly ExactRange[],
  proof: Proof,
  { point, basis }: Evidence,
  gap: number,
  run: Run,
): Task<Findings> {
  const program = new Program(model, assumed, proof);
  const goal = new Goal(program, exactValue(gap), multiply(model.constant, fraction(proof.sense)));
  const outcome = yield* new Search(program, proof, goal, run).prove(point, basis);
  if ("ray" in outcome) return { solution: goal.solution, ray: { ...outcome.ray, denominator: 1n } };
  if (outcome.isInfeasible) proof.derive(ABSURDITY, "lin", [[outcome, 1n]]);
  else goal.conclude(outcome, proof);
  return { solution: goal.solution, bound: goal.claim };
}

/** Crossed sides become two rows, which the simplex then finds to be in conflict. */
function sidesOf(row: SparseRow): ExactRange[] {
  const range = { name: "assumed", terms: exactTerms(row), lower: exactSide(row.lower), upper: exactSide(row.upper) };
  return row.lower > row.upper
    ? [
        { ...range, lower: undefined },
        { ...range, upper: undefined },
      ]
    : [range];
}
