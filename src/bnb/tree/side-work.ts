// What a search does beside its nodes, at the points where it can break off: clause learning, or dealing with helpers.
import type { Task, Timing } from "../../model/index.js";

export interface SideWork {
  readonly isDue: boolean;
  /** It may lower the cutoff and raise the global bounds. */
  takeTurn(): Task<void>;
  /** Is told whenever the root's LP stands solved, and with the timing "node" when the root is finished. */
  shareRoot(timing: Timing, doCutsPay: boolean): void;
}

export const NO_SIDE_WORK: SideWork = { isDue: false, *takeTurn() {}, shareRoot() {} };
