// The check on the first argument of every call that takes a model.
import { describeValue, ModelError } from "./errors.js";
import type { Model } from "./model.js";

/** It goes by the methods, so that a model from another copy of the package passes. */
export function checkModel(caller: string, model: Model): void {
  if (typeof model?.toProblem === "function" && typeof model.addVariable === "function") return;
  const given =
    "addScenario" in Object(model)
      ? "a TwoStageModel. Use solveTwoStage, or give its extensiveForm()"
      : describeValue(model);
  throw new ModelError(`${caller}: the first argument must be a Model, not ${given}.`);
}
