// The checker as users call it.
import { checkModel, describeValue, finish, InputError, type Model, type Problem, Run } from "../model/index.js";
import { checkCertificate } from "./checker/check.js";
import type { Verdict } from "./checker/verdict.js";

/**
 * Checks in exact arithmetic that a VIPR 1.0 or 1.1 certificate is about this model and proves what it claims. No solver takes
 * part. A certificate that fails is not an error: the verdict gives the reason and the line.
 */
export function verify(model: Model, certificate: string): Verdict {
  const problem = auditedProblem("verify", model);
  if (typeof certificate !== "string") {
    throw new InputError(`verify: the certificate must be its text, not ${describeValue(certificate)}.`);
  }
  const run = new Run();
  return finish(checkCertificate(problem, certificate, run), run);
}

export function auditedProblem(caller: string, model: Model): Problem {
  checkModel(caller, model);
  return model.toProblem();
}
