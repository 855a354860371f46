// Tables as reports show them to a person.

/** A longer cell pushes its neighbours along, so that one long name doesn't widen every line. */
const MAX_COLUMN_WIDTH = 60;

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
