// From a results file to one reading for each pool, or for each retested sample.
//
// A pool is negative only if every named target is negative in every replicate, the internal control amplified, and no
// plate control failed. It is positive only if every named target is. All else is inconclusive.
import { errorAt, type TableSource } from "../../formats/table/index.js";
import { checkOptions, describeValue, InputError, type Rule, type Rules, TEXT } from "../../model/index.js";
import { type Design, membersOf } from "../design.js";
import type { Reading } from "./decode.js";
import { type Measurement, readMeasurements } from "./measurements.js";
import { foldCase, idFinder, LIST_OF_TEXTS, listNames, poolFinder } from "./names.js";
import { isFlagged, MAX_CT, valueReader } from "./reading-values.js";
import { type Assignment, assignMeasurements } from "./well-contents.js";
import type { WellContent } from "./well-map.js";

/** How to read the measurements of a qPCR assay. */
export interface AssayOptions {
  /** The highest Ct that counts as amplified. Ct values need it: there is no default. */
  readonly ctCutoff?: number | undefined;
  /** The targets that decide, by name or dye. Needed where there are several. */
  readonly targets?: readonly string[] | undefined;
  /** The internal control, by name or dye. Nothing is negative unless it amplified. */
  readonly control?: string | undefined;
  /** The highest Ct at which the internal control counts as amplified. Default: `ctCutoff`. */
  readonly controlCutoff?: number | undefined;
}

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
  const finder = (isPoolColumn: boolean) => (noun === "pool" ? poolFinder(items, isPoolColumn) : idFinder(items));
  const named = [...(options.targets ?? []), ...(control === undefined ? [] : [control])];
  const hasCutoff = ctCutoff !== undefined;
  const table = readMeasurements(source, { noun, targets: named, hasCutoff, find: finder(false) });
  const assignment = assignMeasurements(table, { noun, items, find: finder(table.kind === "pool"), wells });
  const notes = [...table.notes, ...assignment.notes];
  const ours = [...assignment.byId.values()].flat();
  const readValue = valueReader([...ours, ...assignment.controls.map(({ measurement }) => measurement)], hasCutoff);

  // The pools' targets don't apply to retests that are given as plain verdicts.
  const isPlain = ours.every(({ target, value }) => target === "" && !/\d\d|undet|nan/i.test(value));
  const assay = chooseTargets(ours, noun === "sample" && isPlain ? {} : options, notes);
  const readTarget = (measurement: Measurement): Reading => readValue(measurement, ctCutoff);
  const readControl = (measurement: Measurement): Reading => readValue(measurement, controlCutoff);

  const readings = new Map<string, Reading>();
  const idsByProblem = new Map<string, string[]>();
  for (const [id, measurements] of assignment.byId) {
    if (measurements.every(({ value }) => value === "")) continue;
    const { reading, problem } = combine(measurements, assay, readTarget, readControl);
    readings.set(id, reading);
    if (problem !== undefined) idsByProblem.set(problem, [...(idsByProblem.get(problem) ?? []), id]);
  }
  for (const [problem, ids] of idsByProblem) notes.push(`Inconclusive because ${problem}: ${listNames(ids)}.`);

  const failedControls = checkControls(assignment, assay, readTarget);
  if (failedControls.length > 0) {
    for (const id of readings.keys()) readings.set(id, "inconclusive");
    notes.unshift(`The run is void, and no ${noun}'s result counts: ${failedControls.join("; ")}. Repeat the run.`);
  }
  return { readings, failedControls, notes };
}

interface Assay {
  readonly targets: readonly string[];
  readonly control: string | undefined;
}

function isOf({ target, dye }: Measurement, name: string): boolean {
  return foldCase(target) === foldCase(name) || (name !== "" && foldCase(dye) === foldCase(name));
}

function chooseTargets(measurements: readonly Measurement[], options: AssayOptions, notes: string[]): Assay {
  const { targets = [], control } = options;
  if (measurements.length === 0) return { targets, control };
  const namesOf = (some: readonly Measurement[]): string[] => [
    ...new Map(some.map(({ target }) => [foldCase(target), target])).values(),
  ];
  const isControl = (measurement: Measurement): boolean => control !== undefined && isOf(measurement, control);
  const all = namesOf(measurements).filter((name) => name !== "");
  for (const name of control === undefined ? targets : [...targets, control]) {
    if (measurements.some((measurement) => isOf(measurement, name))) continue;
    const choices =
      all.length > 0 ? `Choose among ${listNames(all)}.` : "It names none: leave out --target and --control.";
    throw new InputError(`The file has no results for the target ${describeValue(name)}. ${choices}`);
  }
  const others = namesOf(measurements.filter((measurement) => !isControl(measurement)));
  if (targets.length === 0 && others.length > 1) {
    throw errorAt(
      measurements[0].row,
      `The file has several targets: ${listNames(others)}. ` +
        "Name each one that decides with --target, and the internal control with --control.",
    );
  }
  const chosen = targets.length > 0 ? targets : others;
  const isChosen = (measurement: Measurement): boolean => chosen.some((name) => isOf(measurement, name));
  if (chosen.length === 0 || measurements.some((measurement) => isChosen(measurement) && isControl(measurement))) {
    throw new InputError(`${describeValue(control)} can't be both the target and its control. Check --control.`);
  }
  const unused = namesOf(measurements.filter((measurement) => !isChosen(measurement) && !isControl(measurement)));
  if (unused.length > 0) {
    const hint = control === undefined ? " No internal control was checked: name it with --control." : "";
    notes.push(`These targets were not read: ${listNames(unused)}.${hint}`);
  }
  return { targets: chosen, control };
}

/** The reading of one pool or sample, from all its replicates and targets. */
function combine(
  measurements: readonly Measurement[],
  { targets, control }: Assay,
  readTarget: (measurement: Measurement) => Reading,
  readControl: (measurement: Measurement) => Reading,
): { reading: Reading; problem?: string } {
  const inconclusive = (problem: string) => ({ reading: "inconclusive" as const, problem });
  const byTarget = targets.map((name) => measurements.filter((measurement) => isOf(measurement, name)));
  const readings = byTarget.map((replicates) => new Set(replicates.map(readTarget)));
  const controls = measurements.filter((measurement) => control !== undefined && isOf(measurement, control));
  const controlAmplified = controls.map(readControl).every((reading) => reading === "positive");
  const all = new Set(readings.flatMap((some) => [...some]));

  if (readings.some((some) => some.has("positive") && some.has("negative"))) return inconclusive("readings conflict");
  if (all.has("positive") && all.has("negative")) return inconclusive("the targets disagree");
  if (readings.some((some) => some.size === 0)) return inconclusive("a target has no result");
  if (all.has("inconclusive")) return inconclusive("a result is neither positive nor negative");
  if (byTarget.flat().some(isFlagged)) return inconclusive("the test is flagged as failed");
  // Much target can crowd out the internal control, so a positive stands without it.
  if (all.has("positive")) return { reading: "positive" };
  if (control !== undefined && (controls.length === 0 || !controlAmplified || controls.some(isFlagged))) {
    return inconclusive("the internal control didn't amplify by its cut-off");
  }
  return { reading: "negative" };
}

/** A plate control passes only with a clear reading of its own kind, for each target that it was tested for. */
function checkControls(
  { controls }: Assignment,
  { targets }: Assay,
  read: (measurement: Measurement) => Reading,
): string[] {
  return controls.flatMap(({ kind, measurement }) => {
    if (!targets.some((name) => isOf(measurement, name))) return [];
    if (read(measurement) === (kind === "positive control" ? "positive" : "negative")) return [];
    const { well, row, target, value } = measurement;
    return `the ${kind} ${well ? `in ${well}` : `on line ${row.line}`} reads ${describeValue(value)}${target && ` for ${target}`}`;
  });
}
