// clearcut design: chooses the pools.
import {
  COUNT,
  countOf,
  describeValue,
  formatNumber,
  InputError,
  NON_NEGATIVE,
  OptionError,
  type Progress,
} from "../../model/index.js";
import {
  describeResult,
  type DesignResult,
  designPoolsAsync,
  METHODS,
  ONE_OR_MORE,
  type PoolingProblem,
  readProblemFile,
  type Sample,
  SAMPLE_COUNT,
  samplesOf,
  type States,
} from "../../pooling/index.js";
import { writePoolList } from "../../pooling/lab/index.js";
import { defineCommand, type Host } from "../command.js";
import { choiceFlag, type FlagValues, numberFlag, switchFlag, textFlag } from "../flags.js";
import { fileLabel, inFile, readTextFile } from "../input.js";
import { checkOutputs, ID_COLUMN_FLAG, readSampleFile, saveDesign, savePlateMap, SHEET_FLAG } from "../lab-files.js";
import { NO_STATES, readStates, STATE_FLAGS } from "../pooling-states.js";

const FLAGS = {
  samples: textFlag("N|FILE", "The number of samples, or a sample sheet"),
  ...STATE_FLAGS,
  maxPools: numberFlag("T", "The most pools (default: any number)", COUNT),
  maxPoolSize: numberFlag("U", "The most samples in a pool (default 32)", ONE_OR_MORE),
  maxSplits: numberFlag("R", "The most pools that a sample goes into (default 3)", ONE_OR_MORE),
  out: textFlag("FILE", "Save the design, as CSV if the name ends in .csv and otherwise as JSON"),
  plateMap: textFlag("FILE", "Save a printable plate map, as .html or .svg"),
  idColumn: ID_COLUMN_FLAG,
  sheet: SHEET_FLAG,
  method: choiceFlag(METHODS, "How to search (default auto)"),
  timeLimit: numberFlag(
    "S",
    "Stop after S seconds (default: 10 for auto, which searches further if given more)",
    NON_NEGATIVE,
  ),
  workLimit: numberFlag("W", "Stop after W units of counted work, which repeats exactly", NON_NEGATIVE),
  roundLimit: numberFlag("N", "Stop Benders after N rounds; the thesis uses 100", ONE_OR_MORE),
  stopGap: numberFlag(
    "G",
    "Stop the method benders once its bounds are G tests apart; the thesis uses 1",
    NON_NEGATIVE,
  ),
  noStrengthen: switchFlag("Solve the thesis's programs as printed, with weaker cuts and unordered pools"),
  noNodeCheck: switchFlag("Let branch-and-check prune by its cuts alone"),
};

type Flags = FlagValues<typeof FLAGS>;

export const command = defineCommand({
  description: "Chooses pools so that pools plus retests are fewest in the worst case.",
  arguments: [{ name: "PROBLEM", help: "A problem in JSON; flags override it", optional: true }],
  flags: FLAGS,
  examples: [
    "clearcut design --samples 96 --max-positives 2 --max-pool-size 16 --max-splits 3",
    "clearcut design --samples sheet.csv --prevalence 0.01 --out design.json --plate-map plate.html",
    "clearcut design problem.json --method branch-and-check",
  ],
  async run([path], flags, host) {
    checkOutputs([flags.out, flags.plateMap], [path, flags.samples, flags.scenarios]);
    const problem = await readProblem(path, flags, host);
    const { method, timeLimit, workLimit, seed, roundLimit, stopGap } = flags;
    const result = await designPoolsAsync(problem, {
      ...{ method, timeLimit, workLimit, seed, roundLimit, stopGap },
      strengthen: !flags.noStrengthen,
      nodeCheck: !flags.noNodeCheck,
      signal: host.catchInterrupt(),
      onProgress: (progress) => host.progress(progressLine(progress)),
    });
    if (flags.out !== undefined) saveDesign(flags.out, result.design);
    if (flags.plateMap !== undefined) savePlateMap(flags.plateMap, result.design);
    const exitCode = result.status === "numerical-error" ? 1 : 0;
    return { json: jsonOf(result), text: textOf(result, flags), exitCode };
  },
});

async function readProblem(path: string | undefined, flags: Flags, host: Host): Promise<PoolingProblem> {
  const file = path === undefined ? undefined : inFile(path, () => readProblemFile(readTextFile(path)));
  const stated = file?.problem ?? {};
  const given = flags.samples === undefined ? stated.samples : await readSamples(flags.samples, flags, host);
  if (given === undefined) {
    const remedy = "Say which samples there are: give --samples N or --samples FILE.";
    throw path === undefined
      ? new OptionError(remedy)
      : new InputError(`There is no key "samples". ${remedy}`, { file: fileLabel(path) });
  }
  const samples = samplesOf(given);
  let states = await readStates(flags, samples, host);
  if (!saysSomething(states) && path !== undefined) {
    const { maxPositives, prevalence, confidence } = stated;
    states = { maxPositives, prevalence, confidence, scenarios: inFile(path, () => file?.scenariosFor(samples)) };
  }
  if (!saysSomething(states)) throw new OptionError(NO_STATES);
  return {
    samples,
    ...states,
    maxPools: flags.maxPools ?? stated.maxPools,
    maxPoolSize: flags.maxPoolSize ?? stated.maxPoolSize,
    maxSplits: flags.maxSplits ?? stated.maxSplits,
  };
}

function saysSomething({ maxPositives, scenarios, prevalence }: States): boolean {
  return (maxPositives ?? scenarios ?? prevalence) !== undefined;
}

async function readSamples(text: string, flags: Flags, host: Host): Promise<number | Sample[]> {
  if (!/^[+-]?[\d.,]*$/.test(text) || text === "-") return readSampleFile(text, flags, host);
  if (SAMPLE_COUNT.accepts(Number(text))) return Number(text);
  throw new OptionError(`--samples must be ${SAMPLE_COUNT.expected} or a file, not ${describeValue(text)}.`);
}

function progressLine({ objective, bound, seconds }: Progress): string {
  return `${seconds.toFixed(1)} s: best ${formatNumber(objective)} tests, lower bound ${formatNumber(bound, 4)}`;
}

/** It holds the whole design, so the other commands can read it. */
function jsonOf({ design, ...report }: DesignResult): object {
  const sampleCount = design.samples.length;
  return {
    ...report,
    savingOverEveryone: sampleCount - report.totalTests,
    savingOverDorfman: report.dorfmanTests - report.totalTests,
    limits: { maxPools: null, maxPoolSize: null, maxSplits: null, ...design.limits },
    guarantee: design.guarantee,
    samples: design.samples,
    pools: design.pools,
  };
}

function textOf(result: DesignResult, { out, plateMap }: Flags): string {
  const { design, method, seconds, nodes, iterations, cuts, subproblems } = result;
  const counts = { node: nodes, "simplex iteration": iterations, cut: cuts, subproblem: subproblems };
  const effort = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? [countOf(count, noun)] : []));
  const saved = [out, plateMap].filter((file) => file !== undefined);
  return [
    ...(out === undefined && design.pools.length > 0 ? [writePoolList(design).trimEnd(), ""] : []),
    ...describeResult(result),
    `Method ${method}: ${[`${formatNumber(seconds, 2)} s`, ...effort].join(", ")}.`,
    ...(saved.length > 0 ? [`Saved ${saved.join(" and ")}.`] : []),
  ].join("\n");
}
