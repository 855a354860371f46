// Puts a design problem together from the flags, a problem file and a sample sheet, which count in that order.
import { COUNT, describeValue, InputError, OptionError } from "../model/index.js";
import {
  ONE_OR_MORE,
  type PoolingProblem,
  type ProblemFile,
  readProblemFile,
  SAMPLE_COUNT,
  samplesOf,
} from "../pooling/index.js";
import type { Host } from "./command.js";
import { type Flag, type FlagValues, numberFlag, textFlag } from "./flags.js";
import { fileLabel, inFile, readTextFile } from "./input.js";
import { readSampleSheetFile, SAMPLE_SHEET_FLAGS } from "./lab-files.js";
import { checkStates, hasChances, readStates, STATE_FLAGS } from "./pooling-states.js";

const RADIUS_FLAG: Flag<number | "auto" | undefined> = {
  placeholder: "E|auto",
  help: `${STATE_FLAGS.radius.help}; auto chooses it by holding some out`,
  read: (texts, flag) =>
    texts.length === 1 && texts[0].toLowerCase() === "auto" ? "auto" : STATE_FLAGS.radius.read(texts, flag),
};

export const PROBLEM_FLAGS = {
  samples: textFlag("N|FILE", "The number of samples, or a sample sheet"),
  ...STATE_FLAGS,
  radius: RADIUS_FLAG,
  maxPools: numberFlag("T", "The most pools (default: any number)", COUNT),
  maxPoolSize: numberFlag("U", "The most samples in a pool (default 32)", ONE_OR_MORE),
  maxSplits: numberFlag("R", "The most pools that a sample goes into (default 3)", ONE_OR_MORE),
  ...SAMPLE_SHEET_FLAGS,
};

type Flags = FlagValues<typeof PROBLEM_FLAGS>;

/** A radius that is still to be chosen stands as 0. */
export async function readProblem(path: string | undefined, flags: Flags, host: Host): Promise<PoolingProblem> {
  const file = path === undefined ? undefined : inFile(path, () => openProblemFile(path));
  const stated = file?.problem ?? {};
  const sheet =
    flags.samples === undefined
      ? { samples: stated.samples, risks: undefined }
      : await readSamples(flags.samples, flags, host);
  if (sheet.samples === undefined) {
    const remedy = "Say which samples there are: give --samples N or --samples FILE.";
    throw path === undefined
      ? new OptionError(remedy)
      : new InputError(`There is no key "samples". ${remedy}`, { file: fileLabel(path) });
  }
  const samples = samplesOf(sheet.samples);
  const objective = flags.objective ?? stated.objective;
  let states = await readStates(flags, samples, host);
  if (path !== undefined) {
    // Flags about the states replace the file's, except for what the objective can't do without.
    const isSilent = !hasChances(states) && (states.maxPositives ?? states.scenarios) === undefined;
    const needsScenarios = objective === "wasserstein" && (states.maxPositives ?? states.scenarios) === undefined;
    if (isSilent) states = { ...states, maxPositives: stated.maxPositives };
    if (isSilent || needsScenarios) states = { ...states, scenarios: inFile(path, () => file?.scenariosFor(samples)) };
    if (isSilent || (!hasChances(states) && (objective === "expected" || objective === "quantile"))) {
      states = { ...states, prevalence: stated.prevalence, risks: inFile(path, () => file?.risksFor(samples)) };
    }
    if (isSilent || objective === "quantile") states = { ...states, confidence: flags.confidence ?? stated.confidence };
  }
  if (!hasChances(states)) states = { ...states, risks: sheet.risks };
  else if (sheet.risks !== undefined && flags.risks !== flags.samples) {
    host.warn(
      `The column of risks is not used, because ${states.risks === undefined ? "a prevalence is" : "other risks are"} given.`,
      { file: flags.samples },
    );
  }
  const problem = {
    samples,
    ...states,
    objective,
    radius:
      flags.radius === "auto"
        ? 0
        : (flags.radius ?? (objective === stated.objective || objective === "wasserstein" ? stated.radius : undefined)),
    tolerate: flags.tolerate ?? stated.tolerate,
    maxPools: flags.maxPools ?? stated.maxPools,
    maxPoolSize: flags.maxPoolSize ?? stated.maxPoolSize,
    maxSplits: flags.maxSplits ?? stated.maxSplits,
  };
  checkStates(problem, flags);
  return problem;
}

/** A sample sheet is easily given in the place of a problem, so the error for a file that is named like one says so. */
function openProblemFile(path: string): ProblemFile {
  try {
    return readProblemFile(readTextFile(path));
  } catch (error) {
    if (error instanceof InputError && /\.(csv|tsv|xlsx?)$/i.test(path))
      error.message += " PROBLEM must be a JSON file. Give a sample sheet with --samples.";
    throw error;
  }
}

async function readSamples(text: string, flags: Flags, host: Host): Promise<Pick<PoolingProblem, "samples" | "risks">> {
  if (!/^[+-]?[\d.,]*$/.test(text) || text === "-") return readSampleSheetFile(text, flags, host);
  if (SAMPLE_COUNT.accepts(Number(text))) return { samples: Number(text) };
  throw new OptionError(`--samples must be ${SAMPLE_COUNT.expected} or a file, not ${describeValue(text)}.`);
}
