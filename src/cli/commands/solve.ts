// clearcut solve: solves a model file, and then does with the answer whatever the flags ask.

import { type NamedValue, writeSolutionJson, writeSolutionText } from "../../formats/index.js";
import type { RunOptions } from "../../model/index.js";
import { defineCommand, type Host } from "../command.js";
import { Deadline } from "../deadline.js";
import { allowUpdate } from "../file-guard.js";
import { readBytes } from "../input.js";
import { checkWritable, OutputFile, writeFileWhole } from "../output.js";
import { isSmpsFile } from "../smps-files.js";
import { answerPart, nonzerosTable, type Part, unreadPart } from "../solving/answer.js";
import { type Engine, loadEngine, type Outcome } from "../solving/engine.js";
import { explanationPart } from "../solving/explanation.js";
import { checkCombinations, SOLVE_FLAGS, type SolveFlags } from "../solving/flags.js";
import { ProgressLog } from "../solving/progress.js";
import { proofPart, proveOutcome } from "../solving/proof.js";
import { sensitivityPart } from "../solving/sensitivity.js";
import { solutionsTable } from "../solving/solutions.js";

/** A report with more values than this takes seconds to write. */
const MANY_VALUES = 100_000;

export const command = defineCommand({
  description:
    "Solves a linear or mixed-integer model. At a limit, or on Ctrl-C, it reports the best solution found and a " +
    "bound on the optimum.",
  arguments: [
    {
      name: "MODEL",
      help: "An MPS, LP or JSON file, or the .cor file of an SMPS problem, plain or gzipped; - for standard input",
    },
  ],
  flags: SOLVE_FLAGS,
  examples: [
    "clearcut solve plan.mps.gz --time-limit 60 --solution plan.sol",
    "clearcut solve diet.lp --sensitivity",
    "clearcut solve farmer.cor --benders --json",
  ],

  async run([path], flags, host) {
    checkCombinations(flags, isSmpsFile(path));
    const { solution, certificate, trace } = flags;
    for (const output of [solution, certificate, trace]) if (output !== undefined) checkWritable(output);
    if (flags.start !== undefined && solution !== undefined) allowUpdate(flags.start, solution);

    // The time limit starts once the bytes are here, since a pipe waits for another program.
    const bytes = readBytes(path);
    const deadline = new Deadline(flags.timeLimit, host);
    const loaded = deadline.within(() => loadEngine(path, bytes, flags, host));
    if ("stop" in loaded) return unreadPart();
    const engine = loaded.result;
    const searched = await solveAndLog(engine, flags, deadline, host);
    for (const notice of searched.benders?.notices ?? []) host.warn(notice);
    if (searched.workers !== undefined) for (const warning of searched.warnings ?? []) host.warn(warning);
    if ("startUsed" in searched && searched.startUsed === false && !engine.isLinear) {
      host.warn("The start didn't lead to a solution, so the search went without it.", { file: flags.start });
    }
    const needsProof = flags.exact || certificate !== undefined;
    const proved = needsProof ? await proveOutcome(searched, engine, flags, deadline, host) : undefined;
    const outcome = proved ? { ...proved.outcome, workers: searched.workers } : searched;
    const isLong = outcome.hasSolution && outcome.values.length > MANY_VALUES;
    if (isLong) await host.releaseInterrupt();
    // The files are saved first, since ranges or an explanation may take long.
    const saved = solution === undefined ? [] : [saveSolution(solution, outcome, engine, host)];
    if (proved) saved.unshift(proofPart(proved.certification, certificate, host));
    const further = await furtherParts(outcome, engine, flags, deadline, host);
    if (isLong) await host.releaseInterrupt();
    const parts = [answerPart(outcome, engine, host.json), ...further, ...saved];
    return {
      json: Object.assign({}, ...parts.map(({ json }) => json)),
      text: parts.map(({ text }) => text.trimEnd()).join("\n\n"),
      exitCode: outcome.status === "numerical-error" ? 1 : 0,
    };
  },
});

async function solveAndLog(engine: Engine, flags: SolveFlags, deadline: Deadline, host: Host): Promise<Outcome> {
  const log = new ProgressLog(host, flags.log);
  host.catchInterrupt();
  const traceFile = flags.trace === undefined ? undefined : new OutputFile(flags.trace);
  try {
    const onTrace = traceFile && (await import("../../audit/index.js")).traceWriter((line) => traceFile.write(line));
    let openNodes = 0;
    const onProgress: RunOptions["onProgress"] = (progress) => {
      openNodes = progress.openNodes;
      log.update(progress);
    };
    const outcome = await engine.solve({ ...deadline.limits(), onTrace, onProgress });
    traceFile?.commit();
    log.finish({
      ...outcome,
      openNodes: outcome.status === "limit" || outcome.status === "interrupted" ? openNodes : 0,
    });
    return outcome;
  } finally {
    traceFile?.close();
  }
}

async function furtherParts(
  outcome: Outcome,
  engine: Engine,
  flags: SolveFlags,
  deadline: Deadline,
  host: Host,
): Promise<Part[]> {
  const parts: Part[] = [];
  if (flags.sensitivity && "duals" in outcome) parts.push(sensitivityPart(engine.model(), outcome, deadline, host));
  else if (outcome.hasSolution) parts.push({ json: {}, text: nonzerosTable("Value", engine.nameOf, outcome.values) });
  else if (flags.sensitivity)
    parts.push({ json: { sensitivity: null }, text: "No ranges: there is no optimal solution." });
  if (outcome.solutions)
    parts.push({ json: {}, text: solutionsTable(engine.names(), outcome.solutions, outcome.proven) });
  if (flags.explain) parts.push(await explanationPart(engine, outcome, flags.relax, deadline));
  return parts;
}

function saveSolution(path: string, outcome: Outcome, engine: Engine, host: Host): Part {
  if (!outcome.hasSolution) {
    host.warn("There is no solution to write, so the file is left as it was.", { file: path });
    return { json: { solutionFile: null }, text: "No solution was written." };
  }
  const { status, objective } = outcome;
  const values = engine.names().map((name, index): NamedValue => [name, outcome.values[index] + 0]);
  writeFileWhole(path, (/\.json$/i.test(path) ? writeSolutionJson : writeSolutionText)({ status, objective, values }));
  return { json: { solutionFile: path }, text: `Wrote the solution to ${path}.` };
}
