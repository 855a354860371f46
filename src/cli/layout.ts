// Numbers and tables as reports show them to a person.

/** A longer cell pushes its neighbours along, so that one long name doesn't widen every line. */
const MAX_COLUMN_WIDTH = 60;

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

/** Aligned columns: the first `leftColumns` to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[], leftColumns: number = 1): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, k) => (widths[k] = Math.min(MAX_COLUMN_WIDTH, Math.max(widths[k] ?? 0, cell.length))));
  }
  const pad = (cell: string, k: number): string =>
    k < leftColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
