/** The geometric mean of `value + shift`, less the shift, which keeps the quickest solves from deciding a comparison. */
export function shiftedGeometricMean(values, shift) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value + shift), 0) / values.length) - shift;
}

/** Prints rows of cells as a Markdown table. The first row is the header. */
export function printTable(rows) {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => String(row[k]).length)));
  const line = (cells) => `| ${cells.map((cell, k) => String(cell).padEnd(widths[k])).join(" | ")} |`;
  console.log([line(rows[0]), line(widths.map((width) => "-".repeat(width))), ...rows.slice(1).map(line)].join("\n"));
}
