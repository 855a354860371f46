// The rules of a qPCR assay: which targets decide, and what makes a reading count.
//
// A pool is negative only if every named target is negative in every replicate, the internal control amplified, and no
// plate control failed. It is positive only if every named target is. All else is inconclusive.
import { columnKey, errorAt } from "../../formats/table/index.js";
import { describeValue, InputError } from "../../model/index.js";
import type { Reading } from "./decode.js";
import type { Measurement } from "./measurements.js";
import { foldCase, listNames } from "./names.js";
import { isVerdict } from "./reading-values.js";
import type { Assignment } from "./well-contents.js";

/** How to read the measurements of a qPCR assay. */
export interface AssayOptions {
  /** The highest Ct that counts as amplified. Ct values need it: there is no default. */
  readonly ctCutoff?: number | undefined;
  /** The targets that decide, by name or dye. Needed where there are several. */
  readonly targets?: readonly string[] | undefined;
  /**
   * The internal control, by name or dye. Nothing is negative unless it amplified. Default: a spare target called IC,
   * RNase P or the like, if there is a `ctCutoff`.
   */
  readonly control?: string | undefined;
  /** The highest Ct at which the internal control counts as amplified. Default: `ctCutoff`. */
  readonly controlCutoff?: number | undefined;
}

export interface Assay {
  readonly targets: readonly string[];
  readonly control: string | undefined;
}

interface Call {
  readonly reading: Reading;
  /** Why it is inconclusive. */
  readonly problem?: string;
}

/** As `columnKey` spells them. RNase P and the phage MS2 are the usual ones in assays for viruses. */
const INTERNAL_CONTROLS = ["ic", "ipc", "internalcontrol", "rp", "rnasep", "ms2"];

function isOf({ target, dye }: Measurement, name: string): boolean {
  return foldCase(target) === foldCase(name) || (name !== "" && foldCase(dye) === foldCase(name));
}

function isFlagged(measurement: Measurement): boolean {
  return measurement.isFlagged;
}

/**
 * The internal control of Ct values whose options name none, if a spare target or column is plainly one. Heeding it can
 * only turn a negative into an inconclusive.
 */
export function evidentControl(
  measurements: readonly Measurement[],
  unreadColumns: readonly string[],
  { ctCutoff, targets = [], control }: AssayOptions,
): string | undefined {
  if (control !== undefined || ctCutoff === undefined) return undefined;
  const spare = measurements.filter((each) => targets.length > 0 && !targets.some((name) => isOf(each, name)));
  const columns = unreadColumns.map((header) => header.replace(/^c[tq][ _]|[ _]c[tq]$/i, ""));
  return [...spare.map(({ target }) => target), ...columns].find((name) => INTERNAL_CONTROLS.includes(columnKey(name)));
}

/** Retests need not name the pools' targets. Verdicts need no internal control either, but Ct values do. */
export function assayForRetests(
  measurements: readonly Measurement[],
  { targets, control }: AssayOptions,
): AssayOptions {
  const named = measurements.filter(({ target }) => target !== "");
  if (named.length > 0 || control === undefined) {
    return named.some((each) => control === undefined || !isOf(each, control)) ? { targets, control } : { control };
  }
  const ct = measurements.find((measurement) => !isVerdict(measurement));
  if (ct === undefined) return {};
  throw errorAt(
    ct.row,
    `These Ct values lack the internal control. Add a column "${control}", or give positive or negative.`,
  );
}

/** Never guesses among several targets. Adds a note for those that go unread. */
export function chooseTargets(measurements: readonly Measurement[], options: AssayOptions, notes: string[]): Assay {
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
export function combine(
  measurements: readonly Measurement[],
  { targets, control }: Assay,
  readTarget: (measurement: Measurement) => Reading,
  readControl: (measurement: Measurement) => Reading,
): Call {
  const inconclusive = (problem: string): Call => ({ reading: "inconclusive", problem });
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

/**
 * The plate controls that failed. One passes only with a clear reading of its own kind, for each target that it was
 * tested for. Adds a note for those that were tested for none.
 */
export function checkControls(
  { byId, controls }: Assignment,
  { targets }: Assay,
  read: (measurement: Measurement) => Reading,
  notes: string[],
): string[] {
  const decides = (measurement: Measurement): boolean => targets.some((name) => isOf(measurement, name));
  // A control's well is often set up with its dyes but without the targets' names.
  const dyes = new Set(
    [...byId.values()]
      .flat()
      .filter(decides)
      .map(({ dye }) => foldCase(dye)),
  );
  const hasOnlyDye = ({ target, dye }: Measurement): boolean => dye !== "" && target === dye;
  const tested = controls.filter(
    ({ measurement }) => decides(measurement) || (hasOnlyDye(measurement) && dyes.has(foldCase(measurement.dye))),
  );

  const labelOf = ({ measurement }: (typeof controls)[number]): string => measurement.name || measurement.well;
  const testedLabels = new Set(tested.map(labelOf));
  const untested = controls.map(labelOf).filter((label) => !testedLabels.has(label));
  if (untested.length > 0) {
    notes.push(
      `These controls have no result for a target that decides, so they were not checked: ${listNames(untested)}.`,
    );
  }
  return tested.flatMap(({ kind, measurement }) => {
    const readsRight = read(measurement) === (kind === "positive control" ? "positive" : "negative");
    if (readsRight && !isFlagged(measurement)) return [];
    const { well, row, target, value } = measurement;
    const fault = readsRight ? "is flagged as failed" : `reads ${describeValue(value)}`;
    return `the ${kind} ${well ? `in ${well}` : `on line ${row.line}`} ${fault}${target && ` for ${target}`}`;
  });
}
