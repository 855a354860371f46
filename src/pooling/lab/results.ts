// From a results file to one reading for each pool, or for each retested sample.
import type { TableSource } from "../../formats/table/index.js";
import { checkOptions, type Rule, type Rules, TEXT } from "../../model/index.js";
import { type Design, membersOf } from "../design.js";
import { assayForRetests, type AssayOptions, checkControls, chooseTargets, combine, evidentControl } from "./assay.js";
import type { Reading } from "./decode.js";
import { type Measurement, readMeasurements } from "./measurements.js";
import { type IdFinder, idFinder, LIST_OF_TEXTS, listNames, poolFinder } from "./names.js";
import { MAX_CT, saysPassed, valueReader } from "./reading-values.js";
import { assignMeasurements } from "./well-contents.js";
import type { WellContent } from "./well-map.js";

/** Options of `readPoolResults`. */
export interface PoolResultsOptions extends AssayOptions {
  /** What stands in each well, from `readWellMap`. Default: pools are matched by name. */
  readonly wells?: readonly WellContent[] | undefined;
}

/** The readings of one run. */
export interface RunReadings {
  /** By id. What has no result in the file is absent. */
  readonly readings: Map<string, Reading>;
  /** The plate controls that failed. If there is one, every reading is inconclusive. */
  readonly failedControls: string[];
  /** Why a reading is inconclusive, and what was left out. Show them to the user. */
  readonly notes: string[];
}

export const CT_CUTOFF: Rule = {
  expected: `a Ct above 0 and up to ${MAX_CT}`,
  accepts: (value) => typeof value === "number" && value > 0 && value <= MAX_CT,
};
const ASSAY_RULES: Rules<AssayOptions> = {
  ctCutoff: CT_CUTOFF,
  targets: LIST_OF_TEXTS,
  control: TEXT,
  controlCutoff: CT_CUTOFF,
};

/** Reads words, signs, 0/1 or Ct values, from a plain table or a QuantStudio or CFX export. Throws an `InputError`. */
export function readPoolResults(source: TableSource, design: Design, options: PoolResultsOptions = {}): RunReadings {
  checkOptions("readPoolResults", options, { ...ASSAY_RULES, wells: { expected: "a list", accepts: Array.isArray } });
  return readRun(source, design, "pool", options);
}

/** Reads the second stage, matched by sample id, in any form that `readPoolResults` takes. Throws an `InputError`. */
export function readRetests(source: TableSource, design: Design, options: AssayOptions = {}): RunReadings {
  checkOptions("readRetests", options, ASSAY_RULES);
  return readRun(source, design, "sample", options);
}

function readRun(
  source: TableSource,
  design: Design,
  noun: "pool" | "sample",
  options: PoolResultsOptions,
): RunReadings {
  membersOf(design);
  const { ctCutoff, control, controlCutoff = ctCutoff, wells } = options;
  const items = noun === "pool" ? design.pools : design.samples;
  const finder = (isPoolColumn: boolean): IdFinder =>
    noun === "pool" ? poolFinder(items, isPoolColumn) : idFinder(items);
  const named = [...(options.targets ?? []), ...(control === undefined ? [] : [control])];
  const hasCutoff = ctCutoff !== undefined;
  const table = readMeasurements(source, { noun, targets: named, hasCutoff, find: finder(false) });
  const assignment = assignMeasurements(table, { noun, items, find: finder(table.kind === "pool"), wells });
  const notes = [...table.notes, ...assignment.notes];
  const ours = [...assignment.byId.values()].flat();
  const evident = evidentControl(ours, table.unreadColumns, options);
  if (evident !== undefined) {
    const run = readRun(source, design, noun, { ...options, control: evident });
    run.notes.push(`Took ${listNames([evident])} for the internal control. --control names another.`);
    return run;
  }
  const readValue = valueReader([...ours, ...assignment.controls.map(({ measurement }) => measurement)], hasCutoff);

  const assay = chooseTargets(ours, noun === "pool" ? options : assayForRetests(ours, options), notes);
  const readTarget = (measurement: Measurement): Reading => readValue(measurement, ctCutoff);
  const readControl = (measurement: Measurement): Reading =>
    saysPassed(measurement) ? "positive" : readValue(measurement, controlCutoff);

  const readings = new Map<string, Reading>();
  const idsByProblem = new Map<string, string[]>();
  for (const [id, measurements] of assignment.byId) {
    if (measurements.every(({ value }) => value === "")) continue;
    const { reading, problem } = combine(measurements, assay, readTarget, readControl);
    readings.set(id, reading);
    if (problem !== undefined) idsByProblem.set(problem, [...(idsByProblem.get(problem) ?? []), id]);
  }
  for (const [problem, ids] of idsByProblem) notes.push(`Inconclusive because ${problem}: ${listNames(ids)}.`);

  const failedControls = checkControls(assignment, assay, readTarget, notes);
  if (failedControls.length > 0) {
    for (const id of readings.keys()) readings.set(id, "inconclusive");
    notes.unshift(`The run is void, and no ${noun}'s result counts: ${failedControls.join("; ")}. Repeat the run.`);
  }
  return { readings, failedControls, notes };
}
