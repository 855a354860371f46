// The flags that say which true states a design must cope with, shared by `design` and `evaluate`.
import { COUNT, InputError, OptionError, WHOLE_NUMBER } from "../model/index.js";
import { CHANCE, drawScenarios, readProblemFile, type Sample, SCENARIO_COUNT, type States } from "../pooling/index.js";
import type { Host } from "./command.js";
import { type FlagValues, numberFlag, textFlag } from "./flags.js";
import { inFile, readTextFile } from "./input.js";
import { readScenarioFile } from "./lab-files.js";

export const STATE_FLAGS = {
  maxPositives: numberFlag("K", "Cover every state with at most K positives", COUNT),
  scenarios: textFlag(
    "FILE",
    "Cover these states: a table with one scenario's positive ids a row, or a problem's JSON",
  ),
  prevalence: numberFlag("P", "The chance that a sample is positive; on its own it also chooses K", CHANCE),
  confidence: numberFlag("C", "The chance that the K so chosen holds (default 0.95)", CHANCE),
  draw: numberFlag("N", "Cover only N random states, with exactly K positives or at the prevalence P", SCENARIO_COUNT),
  seed: numberFlag("N", "Seed every random choice (default 0)", WHOLE_NUMBER),
};

export const NO_STATES =
  "Say how many samples may be positive: give --max-positives K, --prevalence P or --scenarios FILE.";

/** What the flags say. Every key is undefined if they say nothing. */
export async function readStates(
  flags: FlagValues<typeof STATE_FLAGS>,
  samples: readonly Sample[],
  host: Host,
): Promise<States> {
  const { maxPositives, scenarios: path, prevalence, confidence, draw: count, seed } = flags;
  if (path !== undefined && (maxPositives ?? count) !== undefined) {
    throw new OptionError(`Give --scenarios or ${count === undefined ? "--max-positives" : "--draw"}, not both.`);
  }
  if (confidence !== undefined && (prevalence === undefined || (maxPositives ?? path ?? count) !== undefined)) {
    throw new OptionError("--confidence chooses the number of positives, so give it with --prevalence alone.");
  }
  if (path !== undefined) return { prevalence, scenarios: await scenariosIn(path, samples, host) };
  if (count === undefined) return { maxPositives, prevalence, confidence };
  if ((maxPositives ?? prevalence) === undefined)
    throw new OptionError("--draw needs --max-positives or --prevalence.");
  const model = maxPositives === undefined ? { prevalence } : { positives: maxPositives };
  return { prevalence, scenarios: drawScenarios({ samples: samples.length, count, seed, ...model }) };
}

async function scenariosIn(path: string, samples: readonly Sample[], host: Host): Promise<States["scenarios"]> {
  if (!/\.json$/i.test(path)) return readScenarioFile(path, samples, host);
  const scenarios = inFile(path, () => readProblemFile(readTextFile(path)).scenariosFor(samples));
  if (scenarios !== undefined) return scenarios;
  throw new InputError(`There is no key "scenarios". Add it, or give --max-positives.`, { file: path });
}
