// What the threads of one search tell each other, as plain data. They all search the same presolved problem, so columns
// and literals mean the same in each. Whatever one of them deduces holds for every solution that beats its incumbent,
// and that incumbent travels ahead of the deduction.
import type { Implications } from "../../domain/index.js";
import type { NodeEvent, Problem, Timing } from "../../model/index.js";
import type { HelperRole } from "../heuristics/experience.js";
import type { ObjectiveStep } from "../incumbent/objective-step.js";
import type { PresolvedData } from "../problem/presolved-problem.js";
import type { SavedBasis } from "../relaxation/saved-basis.js";
import type { TreeSettings } from "../settings.js";
import type { Parcel } from "./parcels.js";

export interface HelperSetup extends Omit<HelperRole, "clock"> {
  /** The caller's own problem, on which the helper's gate checks its points. */
  readonly problem: Problem;
  readonly presolved: PresolvedData;
  readonly settings: TreeSettings;
  readonly isTraced: boolean;
}

export type Message = SolutionMessage | RootMessage | News;

/** A point that has passed the sender's gate. */
export interface SolutionMessage {
  readonly kind: "solution";
  readonly point: Float64Array;
  readonly objective: number;
  /** The same point in the presolved problem's columns. */
  readonly reduced: Float64Array;
  readonly source: string;
}

/** The lead's root LP as it stands. With the timing "node" the root is finished, and the tree begins. */
export interface RootMessage {
  readonly kind: "root";
  readonly timing: Timing;
  readonly basis: SavedBasis;
  readonly doCutsPay: boolean;
  readonly implications: Implications | undefined;
}

export interface Nogood {
  readonly literals: readonly number[];
  readonly lowerBounds: readonly number[];
  readonly glue: number;
}

/** What has changed since the sender's last news, and how its part of the tree stands. */
export interface News {
  readonly kind: "news";
  /** Pairs of a literal and its global lower bound. */
  readonly bounds: readonly number[];
  /** Triples of a literal, a sum of branching gains, and their number. */
  readonly gains: readonly number[];
  readonly nogoods: readonly Nogood[];
  readonly step: ObjectiveStep | undefined;
  /** The sender's bound on the whole problem, and whether it knows that no solution is below its cutoff. */
  readonly bound: number;
  readonly isGloballyEmpty: boolean;
  /** The least bounds of the nodes that it has pruned only by the gap, and of those that it couldn't resolve. */
  readonly prunedBound: number;
  readonly unresolvedBound: number;
  readonly nodesMade: number;
  readonly cuts: number;
  readonly events: readonly NodeEvent[];
  readonly tree: TreeNews;
}

/** Nodes for the receiver. A helper that reads it too late leaves them, and the lead takes them back. */
export interface Offer {
  readonly number: number;
  readonly parcel: Parcel;
  readonly expiresAt: number;
}

export interface TreeNews {
  /** Counts the trees that the lead has planted. News of an earlier one is void. */
  readonly serial: number;
  readonly offer: Offer | undefined;
  /** The number of the latest offer that the sender has taken. The nodes that it holds account for that one. */
  readonly offerTaken: number;
  readonly openCount: number;
  readonly lowestBound: number;
  readonly bytes: number;
  /** In all, since the tree was planted. */
  readonly solvedCount: number;
  readonly closedShare: number;
}
