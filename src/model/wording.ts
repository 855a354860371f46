// Words that the messages and reports of every layer share.

/** "1 node", "2 nodes". */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounded to `digits` significant digits, which hides the noise of floating point. A missing number is "-". */
export function formatNumber(value: number | null | undefined, digits: number = 10): string {
  if (value === null || value === undefined) return "-";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits)));
}

/** A relative gap as a percentage. One that is only rounding error is 0%. */
export function formatGap(gap: number | null): string {
  return gap === null ? "-" : `${Number(Number((100 * gap).toFixed(6)).toPrecision(3))}%`;
}
