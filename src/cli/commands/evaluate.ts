// clearcut evaluate: scores a design, ours or another tool's.
import { NON_NEGATIVE, OptionError } from "../../model/index.js";
import { describeEvaluation, evaluateDesignAsync } from "../../pooling/index.js";
import { defineCommand } from "../command.js";
import { numberFlag } from "../flags.js";
import { DESIGN_ARGUMENT, LAYOUT_FLAG, readDesignFile, SHEET_FLAG } from "../lab-files.js";
import { NO_STATES, readStates, STATE_FLAGS } from "../pooling-states.js";

export const command = defineCommand({
  description:
    "Finds the most tests that a design can take. A saved design is scored by default on the states it was made for.",
  arguments: [DESIGN_ARGUMENT],
  flags: {
    ...STATE_FLAGS,
    layout: LAYOUT_FLAG,
    sheet: SHEET_FLAG,
    timeLimit: numberFlag(
      "S",
      "Search for S seconds before settling for a proven upper bound (default: a few)",
      NON_NEGATIVE,
    ),
  },
  examples: ["clearcut evaluate design.json --prevalence 0.02", "clearcut evaluate matrix.csv --max-positives 2"],
  async run([path], flags, host) {
    const design = await readDesignFile(path, flags, host);
    const states = await readStates(flags, design.samples, host);
    const { maxPositives, scenarios } = design.guarantee ?? {};
    if ((states.maxPositives ?? states.scenarios ?? states.prevalence ?? maxPositives ?? scenarios) === undefined) {
      throw new OptionError(NO_STATES);
    }
    const { timeLimit, seed } = flags;
    const evaluation = await evaluateDesignAsync(design, {
      ...states,
      timeLimit,
      seed,
      signal: host.catchInterrupt(),
    });
    return { json: evaluation, text: describeEvaluation(evaluation).join("\n") };
  },
});
