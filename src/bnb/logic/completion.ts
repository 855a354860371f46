// Completes a choice of the integer columns by an LP over the continuous ones, for the clause-learning search. An LP that
// fails leaves a dual proof, which names the few choices that are to blame.
import type { Domain, Proof } from "../../domain/index.js";
import type { Problem, Run, Task } from "../../model/index.js";
import { DualProver } from "../relaxation/dual-proof.js";
import { Relaxation } from "../relaxation/relaxation.js";

/** "failed" is proven: no completion is below the cutoff. "unknown" proves nothing. */
export type CompletionOutcome =
  | { readonly status: "found"; readonly values: Float64Array }
  | { readonly status: "failed"; readonly proof: Proof }
  | { readonly status: "unknown" };

export class Completion {
  private readonly relaxation: Relaxation;
  private readonly prover: DualProver;

  constructor(problem: Problem, domain: Domain, run: Run) {
    this.relaxation = new Relaxation(problem, domain, run, {}, false);
    this.prover = new DualProver(domain);
  }

  /** Every integer column of the domain must be fixed. The next call overwrites the outcome's arrays. */
  *solve(cutoff: number): Task<CompletionOutcome> {
    const { status, values, proof } = yield* this.relaxation.solve({ cutoff, effort: "once" });
    if (status === "optimal") return { status: "found", values };
    if (status !== "infeasible" && status !== "cutoff") return { status: "unknown" };
    return { status: "failed", proof: this.prover.prove(proof, cutoff) };
  }
}
