// Plans the pipetting that makes the pools, and refuses a plan that the samples or the wells can't bear.
import {
  checkOptions,
  countOf,
  describeValue,
  ModelError,
  oneOf,
  OptionError,
  type Rule,
  type Rules,
  TEXT,
} from "../../model/index.js";
import { type Design, membersOf } from "../design.js";
import { invert } from "../instance.js";
import { LIST_OF_TEXTS, listNames } from "./names.js";
import { LAYOUT_RULES, type LayoutOptions, layOutPlates, platesOf } from "./plate-layout.js";
import { type Robot, ROBOTS, type Transfer, writeRobotFile } from "./robots.js";

/** Options of `makeWorklist`. Volumes are in microlitres. */
export interface WorklistOptions extends LayoutOptions {
  /** Default: "csv". */
  readonly robot?: Robot | undefined;
  /** Of each transfer. Default: 10, and 0.5 for the Echo. */
  readonly volume?: number | undefined;
  /** What a sample holds, where the design doesn't say. Default: unknown, so unchecked. */
  readonly sampleVolume?: number | undefined;
  /** What must stay in each sample: its dead volume, and enough for a retest. Default: 0. */
  readonly reserve?: number | undefined;
  /** What a pool's well holds. Default: unknown, so unchecked. */
  readonly poolCapacity?: number | undefined;
  /** Only the transfers from these sample plates, for a deck that can't hold them all. Default: every plate. */
  readonly plates?: readonly string[] | undefined;
  /** The robot's name for the kind of sample plate. */
  readonly sampleLabware?: string | undefined;
  /** The robot's name for the kind of pool plate. */
  readonly poolLabware?: string | undefined;
}

/** A robot's file, and what it does. */
export interface Worklist {
  /** The file. Save a Tecan's as Latin-1, and the others as UTF-8. */
  readonly text: string;
  /** Sample by sample, in the order of the design. */
  readonly transfers: readonly Transfer[];
  /** The microlitres that the whole design takes from each sample. */
  readonly drawn: readonly { readonly sample: string; readonly volume: number }[];
  /** States the layout and the volumes in words. Show them to the user. */
  readonly notes: readonly string[];
}

/** From a tenth of a nanolitre to a litre, so that a volume never needs an exponent. */
export const VOLUME: Rule = {
  expected: "microlitres, from 0.0001 to 1000000",
  accepts: (value) => typeof value === "number" && value >= 0.0001 && value <= 1e6,
};
const RULES: Rules<WorklistOptions> = {
  ...LAYOUT_RULES,
  robot: oneOf(...ROBOTS),
  volume: VOLUME,
  sampleVolume: VOLUME,
  reserve: { expected: "microlitres, zero or more", accepts: (value) => value === 0 || VOLUME.accepts(value) },
  poolCapacity: VOLUME,
  plates: LIST_OF_TEXTS,
  sampleLabware: TEXT,
  poolLabware: TEXT,
};

/** Writes the transfers for a robot. Throws a `ModelError` rather than draw more than a sample holds. */
export function makeWorklist(design: Design, options: WorklistOptions = {}): Worklist {
  checkOptions("makeWorklist", options, RULES);
  const {
    robot = "csv",
    volume: given,
    sampleVolume,
    reserve,
    poolCapacity,
    plates,
    sampleLabware,
    poolLabware,
    ...placing
  } = options;
  const volume = given ?? (robot === "echo" ? 0.5 : 10);
  const layout = layOutPlates(design, placing);
  const poolsOf = invert(membersOf(design), design.samples.length);
  const drawn = design.samples.map(({ id }, at) => ({ sample: id, volume: rounded(poolsOf[at].length * volume) }));
  const held = design.samples.map((sample) => sample.volume ?? sampleVolume);
  checkSamples(drawn, held, reserve ?? 0);
  const fullest = rounded(design.pools.reduce((most, pool) => Math.max(most, pool.samples.length), 0) * volume);
  if (poolCapacity !== undefined && fullest > poolCapacity) {
    throw new ModelError(`The fullest pool gets ${fullest} µl, and its well holds ${poolCapacity} µl. Lower --volume.`);
  }

  const allPlates = platesOf(layout.samples);
  const unknown = plates?.find((plate) => !allPlates.includes(plate));
  if (unknown !== undefined) {
    throw new OptionError(`There is no sample plate ${describeValue(unknown)}. Choose among ${listNames(allPlates)}.`);
  }
  const transfers = layout.samples.flatMap((from, sample) =>
    (plates ?? allPlates).includes(from.plate)
      ? poolsOf[sample].map((pool) => ({ from, to: layout.pools[pool], volume }))
      : [],
  );
  const { text, notes } = writeRobotFile(robot, { transfers, layout, sampleLabware, poolLabware });

  const totals = drawn.map((total) => total.volume);
  const [least, most] = [Math.min(...totals), Math.max(...totals)];
  const unchecked = held.filter((amount) => amount === undefined).length;
  const summary = [
    `${countOf(transfers.length, "transfer")} of ${volume} µl. Each sample gives ${least === most ? most : `${least} to ${most}`} µl in all, and the fullest pool gets ${fullest} µl.`,
    ...layout.notes,
    ...notes,
  ];
  if (unchecked > 0) {
    summary.push(
      `The volume of ${countOf(unchecked, "sample")} is unknown, so it was not checked. --sample-volume gives it.`,
    );
  }
  return { text, transfers, drawn, notes: summary };
}

function checkSamples(drawn: Worklist["drawn"], held: readonly (number | undefined)[], reserve: number): void {
  const short = [...drawn.keys()].filter(
    (at) => drawn[at].volume > 0 && rounded(drawn[at].volume + reserve) > (held[at] ?? Infinity),
  );
  if (short.length === 0) return;
  const { sample, volume } = drawn[short[0]];
  const others =
    short.length > 1 ? ` These are short too: ${listNames(short.slice(1).map((at) => drawn[at].sample))}.` : "";
  throw new ModelError(
    `Sample ${describeValue(sample)} holds ${held[short[0]]} µl, but would give ${volume} µl` +
      `${reserve > 0 ? ` and must keep ${reserve} µl` : ""}.${others} Lower --volume, or design with fewer splits.`,
  );
}

/** Three transfers of 0.1 are 0.3, not a little more. */
function rounded(volume: number): number {
  return Number(volume.toPrecision(12));
}
