import { PIVOT_AGREEMENT, PIVOT_NOISE } from "../model/index.js";
import type { Tableau } from "./tableau.js";

/** `refactorise`: the updates may be to blame. `noise`: they aren't, and the entry should count as zero. */
export type PivotQuality = "sound" | "refactorise" | "noise";

/** Compares the pivot as the row gave it with the same entry of the column, which took other arithmetic. */
export function judgePivot(tableau: Tableau, byRow: number, byColumn: number): PivotQuality {
  const difference = Math.abs(byRow - byColumn) / Math.abs(byRow);
  if (difference <= PIVOT_AGREEMENT) return "sound";
  if (tableau.factor.updates < 3) tableau.distrustFactor();
  if (tableau.factor.updates > 0) return "refactorise";
  return difference <= PIVOT_NOISE ? "sound" : "noise";
}
