// clearcut design: chooses the pools.
import { countOf, formatNumber, NON_NEGATIVE, type Progress } from "../../model/index.js";
import type { WorkerReport } from "../../parallel/index.js";
import {
  chooseRadiusAsync,
  describeResult,
  type DesignResult,
  designPoolsAsync,
  METHODS,
  ONE_OR_MORE,
  radiusTable,
} from "../../pooling/index.js";
import { designCode, designStamp, writePoolList } from "../../pooling/lab/index.js";
import { defineCommand } from "../command.js";
import { choiceFlag, type FlagValues, numberFlag, switchFlag, textFlag } from "../flags.js";
import { checkOutputs, saveDesign, savePlateMap } from "../lab-files.js";
import { checkComparable, COMPARE_FLAG, NO_COMPARISON, reportComparison, tableLines } from "../pooling-comparison.js";
import { PROBLEM_FLAGS, readProblem } from "../pooling-problem.js";
import { hasChances } from "../pooling-states.js";
import { THREADS_FLAG, withThreads } from "../threads.js";

const FLAGS = {
  ...PROBLEM_FLAGS,
  out: textFlag("FILE", "Save the design, as CSV if the name ends in .csv and otherwise as JSON"),
  plateMap: textFlag("FILE", "Save a printable plate map, as .html or .svg"),
  compare: COMPARE_FLAG,
  method: choiceFlag(METHODS, "How to search (default auto)"),
  timeLimit: numberFlag("S", "Work for S seconds, or until a proof (default: up to 10 for auto)", NON_NEGATIVE),
  workLimit: numberFlag("W", "Stop after W units of counted work, which repeats exactly", NON_NEGATIVE),
  threads: THREADS_FLAG,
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
  description: "Chooses pools so that pools plus retests are fewest: in the worst case, on average, or in most runs.",
  arguments: [{ name: "PROBLEM", help: "A problem in JSON; flags override it", optional: true }],
  flags: FLAGS,
  examples: [
    "clearcut design --samples 96 --max-positives 2 --max-pool-size 16 --max-splits 3",
    "clearcut design --samples 384 --prevalence 0.02 --objective expected",
    "clearcut design --samples sheet.csv --prevalence 0.01 --objective quantile --out design.json --plate-map plate.html",
    "clearcut design problem.json --method branch-and-check",
  ],
  async run([path], flags, host) {
    checkOutputs([flags.out, flags.plateMap], [path, flags.samples, flags.scenarios, flags.risks]);
    const stated = await readProblem(path, flags, host);
    if (flags.compare) checkComparable(stated);
    const signal = host.catchInterrupt();
    const { method, timeLimit, workLimit, seed, roundLimit, stopGap } = flags;
    const radiusChoice = flags.radius === "auto" ? await chooseRadiusAsync(stated, { seed, signal }) : undefined;
    const problem = { ...stated, radius: radiusChoice?.radius ?? stated.radius };
    const design = withThreads(flags.threads, designPoolsAsync, (parallel) => parallel.designPools);
    const { warnings = [], ...result }: DesignResult & Partial<WorkerReport> = await design(problem, {
      ...{ method, timeLimit, workLimit, seed, roundLimit, stopGap },
      strengthen: !flags.noStrengthen,
      nodeCheck: !flags.noNodeCheck,
      signal,
      onProgress: (progress) => host.progress(progressLine(progress)),
    });
    for (const warning of warnings) host.warn(warning);
    if (flags.out !== undefined) saveDesign(flags.out, result.design);
    if (flags.plateMap !== undefined) savePlateMap(flags.plateMap, result.design);
    const given = { design: result.design, madeFor: result.objective, score: result };
    const compares = flags.compare || hasChances(problem) || result.objective === "wasserstein";
    const comparison =
      compares && !signal.aborted
        ? await reportComparison(problem, given, { isThorough: flags.compare, timeLimit, workLimit, seed, signal })
        : NO_COMPARISON;
    const exitCode = result.status === "numerical-error" ? 1 : 0;
    return {
      json: { ...jsonOf(result), radiusChoice, ...comparison.json },
      text: [
        textOf(result, flags),
        ...(radiusChoice ? tableLines(radiusTable(radiusChoice)) : []),
        ...comparison.lines,
      ].join("\n"),
      exitCode,
    };
  },
});

function progressLine({ objective, bound, seconds }: Progress): string {
  return `${seconds.toFixed(1)} s: best ${formatNumber(objective, 4)} tests, lower bound ${formatNumber(bound, 4)}`;
}

/** It holds the whole design, so the other commands can read it. */
function jsonOf({ design, ...report }: DesignResult): object {
  const sampleCount = design.samples.length;
  return {
    ...designStamp(design),
    ...report,
    savingOverEveryone: sampleCount - report.totalTests,
    savingOverDorfman: report.dorfmanTests - report.totalTests,
    limits: { maxPools: null, maxPoolSize: null, maxSplits: null, ...design.limits },
    guarantee: design.guarantee,
    goal: design.goal,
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
    `Design code ${designCode(design)}.`,
    ...(saved.length > 0 ? [`Saved ${saved.join(" and ")}.`] : []),
  ].join("\n");
}
