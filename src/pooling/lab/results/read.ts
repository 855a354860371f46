// From a results file to one reading for each pool, or for each retested sample.
//
// Everything in the file is used, is known to be harmless, or holds back the negatives that it could affect. The steps:
// split the file into tables, give each column a role, decide what each well holds, read the assay, check the controls,
// and apply the holds.
import { parseNumber, type TableSource } from "../../../formats/table/index.js";
import { checkOptions } from "../../../model/index.js";
import type { Design } from "../../design.js";
import type { Reading } from "../decode.js";
import { listNames } from "../names.js";
import { type Assay, chooseAssay, combine, decides, GAP_PROBLEM, isOf, targetsIn } from "./assay.js";
import { isCtNumber, kindOfCell } from "./cell-words.js";
import { type Context, contextOf, type PoolResultsOptions } from "./context.js";
import { ctShift } from "./dilution.js";
import { applyHolds } from "./holds.js";
import { holdsOfLooseText } from "./loose-text.js";
import type { Measurement } from "./measurements.js";
import { ASSAY_RULES, type AssayOptions } from "./options.js";
import { holdsOfEmptyExport, holdsOfOwnWells, holdsOfRepeatedWells } from "./own-wells.js";
import { checkControls } from "./plate-controls.js";
import { refuseReversals } from "./reversals.js";
import { readRunFile } from "./run-file.js";
import { holdsOfSpareTargets } from "./spare-targets.js";
import { holdsOfStrangers } from "./strangers.js";
import { isVerdict, type Outcome, valueReader } from "./values.js";
import { type Assignment, assignMeasurements } from "./well-contents.js";

/** The readings of one run. */
export interface RunReadings {
  /** By id. What has no result in the file is absent. */
  readonly readings: Map<string, Reading>;
  /** The plate controls that failed. If there is one, every reading is inconclusive. */
  readonly failedControls: string[];
  /** Why a reading is inconclusive, and what was left out. Show them to the user. */
  readonly notes: string[];
  /** The ids that read negative, but are inconclusive until something in the file is explained. The notes say what. */
  readonly heldBack: string[];
  /** The ids that are inconclusive though a target amplified. Pass those of the pools on to `decodePools`. */
  readonly signals: string[];
  /** By id, what the file gives for the targets and the internal control, such as "N1 26.1, RP 24.2". */
  readonly values: Map<string, string>;
  /** The targets that decided, and the internal control, whether named or found. An unnamed target is "". */
  readonly targets: readonly string[];
  readonly control: string | undefined;
}

/** Reads words, signs, 0/1 or Ct values, from a plain table or a qPCR instrument's export. Throws an `InputError`. */
export function readPoolResults(source: TableSource, design: Design, options: PoolResultsOptions = {}): RunReadings {
  checkOptions("readPoolResults", options, { ...ASSAY_RULES, wells: { expected: "a list", accepts: Array.isArray } });
  return readRun(source, contextOf(design, "pool", options));
}

/** Reads the second stage, matched by sample id, in any form that `readPoolResults` takes. Throws an `InputError`. */
export function readRetests(source: TableSource, design: Design, options: AssayOptions = {}): RunReadings {
  checkOptions("readRetests", options, ASSAY_RULES);
  return readRun(source, contextOf(design, "sample", options));
}

/** The targets that a file of pool results has, for the user to choose among. Throws an `InputError`. */
export function listTargets(source: TableSource, design: Design, options: AssayOptions): string[] {
  const { measurements } = readRunFile(source, contextOf(design, "pool", options));
  const ours = measurements.filter(({ id }) => id !== undefined);
  return targetsIn(ours.length > 0 ? ours : measurements).filter((name) => name !== "");
}

/** Whether a file of retests has a result for one of these targets. Throws an `InputError`. */
export function hasRetestsFor(
  source: TableSource,
  design: Design,
  options: AssayOptions,
  targets: readonly string[],
): boolean {
  const { measurements } = readRunFile(source, contextOf(design, "sample", options));
  return measurements.some((each) => each.id !== undefined && decides(each, { targets, control: undefined }));
}

function readRun(source: TableSource, context: Context): RunReadings {
  const { noun, options } = context;
  const { ctCutoff, controlCutoff = ctCutoff, greyZone } = options;
  const notes: string[] = [];
  const file = readRunFile(source, context);
  const assignment = assignMeasurements(file, context, notes);
  const ours = [...assignment.byId.values()].flat();
  const assay = chooseAssay(ours, context, notes);
  const isControls = (each: Measurement): boolean => assay.control !== undefined && isOf(each, assay.control);
  const ofTargets = ours.filter((each) => !isControls(each));
  refuseReversals(file, ofTargets, context);

  // Where the results are in words, a Ct needs no cut-off unless it could overturn a negative.
  const isUnchecked = (each: Measurement): boolean =>
    isControls(each)
      ? controlCutoff === undefined && (each.isSecondOpinion || (options.control === undefined && !isVerdict(each)))
      : ctCutoff === undefined && each.isSecondOpinion;
  // A call made at the end point may be positive with no Ct, but a control's call doesn't count without one.
  const countsAsTarget = (each: Measurement): boolean =>
    !isUnchecked(each) && !(each.isSecondOpinion && kindOfCell(each.value) === "no Ct");
  const readValue = valueReader(
    [...ours, ...assignment.controls.map(({ measurement }) => measurement)],
    ctCutoff !== undefined,
  );
  const readTarget = (each: Measurement): Outcome => readValue(each, ctCutoff, greyZone);
  const readControl = (each: Measurement): Outcome =>
    kindOfCell(each.value) === "passed" || isUnchecked(each) ? "positive" : readValue(each, controlCutoff);

  const readings = new Map<string, Reading>();
  const values = new Map<string, string>();
  const signals = new Set<string>();
  const idsByProblem = new Map<string, string[]>();
  const addProblem = (problem: string, id: string): unknown =>
    idsByProblem.get(problem)?.push(id) ?? idsByProblem.set(problem, [id]);
  for (const [id, all] of assignment.byId) {
    if (all.every(({ value, isGapNegative }) => value === "" && !isGapNegative)) {
      if (all.some(({ column }) => column.isCtColumn)) addProblem(GAP_PROBLEM, id);
      continue;
    }
    const measurements = all.filter((each) => isControls(each) || countsAsTarget(each));
    const { reading, problem } = combine(measurements, assay, readTarget, readControl);
    readings.set(id, reading);
    values.set(id, describeValues(all.filter((each) => decides(each, assay) || isControls(each))));
    if (problem !== undefined) addProblem(problem, id);
    if (measurements.some((each) => decides(each, assay) && ["positive", "grey"].includes(readTarget(each))))
      signals.add(id);
  }
  for (const [problem, ids] of idsByProblem) notes.push(`Inconclusive because ${problem}: ${listNames(ids)}.`);
  if (ours.some((each) => each.isSecondOpinion && isUnchecked(each))) {
    notes.push("Read the results in words. With --ct-cutoff, the Ct values are checked against them.");
  }

  const readable = {
    ...assignment,
    controls: assignment.controls.filter(({ measurement }) => countsAsTarget(measurement)),
  };
  const {
    failures,
    holds: controlHolds,
    proofs,
    hasControls,
  } = checkControls(readable, assay, readTarget, context, notes);
  const holds = [
    ...controlHolds,
    ...holdsOfStrangers(assignment, assay, proofs, context),
    ...holdsOfOwnWells(assignment, assay, isUnchecked, context),
    ...holdsOfEmptyExport(file.measurements, context),
    ...holdsOfRepeatedWells(assignment, assay),
    ...holdsOfSpareTargets(assignment, assay, context, notes),
    ...holdsOfLooseText(file, assignment, context, notes),
  ];
  if (failures.length > 0) {
    for (const id of readings.keys()) readings.set(id, "inconclusive");
    notes.unshift(`The run is void, and no ${noun}'s result counts: ${failures.join("; ")}. Repeat the run.`);
  }
  const heldBack = applyHolds(readings, holds, notes);
  for (const { ids, isSignal } of holds) if (isSignal) ids?.forEach((id) => signals.add(id));

  if (readings.size > 0 && !hasControls && assay.control === undefined && (noun === "pool" || !ours.every(isVerdict))) {
    notes.push(
      "The run has no control of any kind, so nothing shows that the test worked. --control, --positive-control and --negative-control name them.",
    );
  }
  if (noun === "pool" && readings.size > 0) {
    notes.push(...lateNotes(assignment, assay, readings, context));
    if (!assignment.hasCode) {
      notes.push(
        `The results carry no design code, so nothing shows that they are of this design, ${context.code}. The names in a plate setup (worklist --plate-setup) carry it.`,
      );
    }
  }
  const open = [...signals].filter((id) => failures.length === 0 && readings.get(id) === "inconclusive");
  return { readings, failedControls: failures, notes, heldBack, signals: open, values, ...assay };
}

/** Points out the negative pools whose Ct a sample within the cut-off would give, once diluted. */
function lateNotes(
  { byId }: Assignment,
  assay: Assay,
  readings: ReadonlyMap<string, Reading>,
  { design, options }: Context,
): string[] {
  const { ctCutoff = 0 } = options;
  const late = design.pools.filter(({ id, samples }) => {
    const isLate = ({ value }: Measurement): boolean =>
      isCtNumber(value) && parseNumber(value)! <= ctCutoff + ctShift(samples.length);
    return readings.get(id) === "negative" && byId.get(id)!.some((each) => decides(each, assay) && isLate(each));
  });
  if (late.length === 0) return [];
  return [
    `These pools are negative, but dilution alone could have put their Ct above the cut-off: ${listNames(late.map(({ id }) => id))}. A wider --grey-zone retests them.`,
  ];
}

/** Replicates stand together, as in "N1 26.1 / 26.3, RP 24.2 / 24". */
function describeValues(measurements: readonly Measurement[]): string {
  const byTarget = new Map<string, Map<string, string>>();
  for (const { target, value, well, row, column, isGapNegative } of measurements) {
    const number = parseNumber(value);
    const text =
      number === undefined ? (isGapNegative ? "no Ct" : value || "blank") : String(Number(number.toFixed(3)));
    // An export may give one well's Ct on several sheets.
    const place = `${well || `${row.sheet} ${row.line} ${column.index}`} ${well && column.isCtColumn ? "" : column.index} ${text}`;
    byTarget.set(target, (byTarget.get(target) ?? new Map<string, string>()).set(place, text));
  }
  return [...byTarget].map(([target, texts]) => `${target} ${[...texts.values()].join(" / ")}`.trim()).join(", ");
}
