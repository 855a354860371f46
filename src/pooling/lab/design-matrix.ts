// Reads a 0/1 matrix, with or without labels on its rows and columns.
import { columnKey, errorAt, filledCells, parseNumber, type Row } from "../../formats/table/index.js";
import { describeValue } from "../../model/index.js";
import { POOL_COLUMNS, SAMPLE_COLUMNS } from "./columns.js";

export interface Matrix {
  /** Rows of equal width, without their labels. */
  readonly entries: readonly (readonly boolean[])[];
  readonly rowLabels: readonly string[] | undefined;
  readonly columnLabels: readonly string[] | undefined;
}

const MARKS: ReadonlyMap<string, boolean> = new Map([
  ...["1", "x", "true", "yes", "✓"].map((mark) => [mark, true] as const),
  ...["0", ".", "-", "false", "no"].map((mark) => [mark, false] as const),
]);

function markOf(cell: string): boolean | undefined {
  const mark = MARKS.get(cell.toLowerCase());
  if (mark !== undefined) return mark;
  const number = parseNumber(cell);
  return number === 0 || number === 1 ? number === 1 : undefined;
}

/** Whether a cell says that the sample is in the pool. Anything but a clear yes or no is an error. */
export function membershipOf(row: Row, column: number): boolean {
  const cell = row.cells[column] ?? "";
  const mark = markOf(cell);
  if (mark !== undefined) return mark;
  const found = cell === "" ? "is missing" : `is ${describeValue(cell)}`;
  throw errorAt(row, `Entry ${column + 1} of this row ${found}. A matrix has a 0 or a 1 in every column of every row.`);
}

/** Beyond a first cell that may be a label, the row holds marks and nothing else. */
function isMatrixRow(row: Row): boolean {
  const rest = row.cells.slice(1).filter((cell) => cell !== "");
  return rest.length > 0 && rest.every((cell) => markOf(cell) !== undefined);
}

export function looksLikeMatrix(rows: readonly Row[]): boolean {
  const tabular = rows.filter((row) => row.cells.slice(1).some((cell) => cell !== ""));
  const matching = tabular.filter(isMatrixRow).length;
  return matching > 0 && 2 * matching >= tabular.length;
}

/**
 * A spreadsheet may have columns of words, such as wells or remarks, on either side of the matrix. This keeps only the
 * one with the ids, as the first column, and names the others.
 */
export function withoutTextColumns(rows: readonly Row[]): { rows: readonly Row[]; dropped: string[] } {
  // A title may have several cells too, but rarely as many as the table.
  const many = rows.filter((row) => filledCells(row).length > 2);
  const wide = many.slice(many.findIndex((row) => widthOf(row) >= widthOf(many[many.length - 1])));
  const header = wide[0]?.cells ?? [];
  const columns = [...header.keys()];
  const texts = columns.filter((column) => header[column] !== "" && isTextColumn(wide, column));
  const named = columns.find(
    (column) =>
      [...SAMPLE_COLUMNS, ...POOL_COLUMNS].includes(columnKey(header[column])) &&
      wide.slice(1).some(({ cells }) => cells[column] && markOf(cells[column]) === undefined) &&
      new Set(wide.map(({ cells }) => cells[column])).size === wide.length,
  );
  const label = named ?? (isTextColumn(wide, 0) ? 0 : texts.find((column) => wide.every(({ cells }) => cells[column])));
  const dropped = texts.filter((column) => column !== label);
  if (label === undefined || (label === 0 && dropped.length === 0)) return { rows, dropped: [] };
  const rearrange = ({ cells }: Row): string[] => [
    cells[label] ?? "",
    ...cells.filter((_, column) => column !== label && !dropped.includes(column)),
  ];
  return {
    rows: rows.map((row) => (row.line < wide[0].line ? row : { ...row, cells: rearrange(row) })),
    dropped: dropped.map((column) => header[column]),
  };
}

/** Whether no cell of the column is a mark or a number. */
export function isTextColumn(rows: readonly Row[], column: number): boolean {
  return rows.every(({ cells }) => isWord(cells[column] ?? ""));
}

/** Rows of words above the matrix are titles, and the last of them labels the columns if it is wide enough. */
export function readMatrix(rows: readonly Row[]): Matrix {
  const start = firstDataRow(rows);
  const above: Row | undefined = rows[start - 1];
  const body = rows.slice(start);
  // A line of words below the matrix is a footer, unless blanks stand for zeros and it could be a row's label.
  const hasZeros = body.some((row) => row.cells.slice(1).some((cell) => markOf(cell) === false));
  while (hasZeros && body[body.length - 1].cells.every(isWord)) body.pop();

  const hasRowLabels = hasLabelColumn(body, above);
  const offset = hasRowLabels ? 1 : 0;
  const blanksAreZeros = hasRowLabels && !hasZeros;
  const width = [...body, ...(blanksAreZeros && above ? [above] : [])].reduce(
    (most, row) => Math.max(most, widthOf(row)),
    0,
  );
  const entries = body.map((row) =>
    Array.from({ length: width - offset }, (_, at) =>
      blanksAreZeros && !row.cells[offset + at] ? false : membershipOf(row, offset + at),
    ),
  );
  // R and pandas print no cell above the row labels.
  const labels = above?.cells.slice(0, widthOf(above)) ?? [];
  const isHeader = labels.length >= width - offset && labels.length <= width;
  return {
    entries,
    rowLabels: hasRowLabels ? body.map((row) => row.cells[0].replace(/:$/, "")) : undefined,
    columnLabels: isHeader ? labels.slice(offset - width) : undefined,
  };
}

/** The rows before it are titles and the header. A first row with a slip in it must not pass for one of those. */
function firstDataRow(rows: readonly Row[]): number {
  const start = rows.findIndex((row, index) => {
    const cells = filledCells(row);
    const marks = cells.filter((cell) => markOf(cell) !== undefined).length;
    const above: Row | undefined = rows[index - 1];
    const followsHeader = above && filledCells(above).length > 2 && widthOf(above) >= widthOf(rows[rows.length - 1]);
    if (countsColumns(row) && (row.cells[0] === "" || !(isMatrixRow(row) || followsHeader))) return false;
    // Where blanks stand for zeros, a row may be just a label.
    if (followsHeader && (marks > 0 || cells.length === 1)) return true;
    return isMatrixRow(row) || marks > 1 || marks === cells.length;
  });
  return Math.max(start, 0);
}

/** Whether the cells after the first are numbers that go up by one. */
function countsColumns(row: Row): boolean {
  const numbers = row.cells.slice(1, widthOf(row)).map(parseNumber);
  return numbers.length > 1 && numbers.every((number, at) => number === Number(numbers[0]) + at);
}

function hasLabelColumn(body: readonly Row[], above: Row | undefined): boolean {
  const firsts = body.map((row) => row.cells[0] ?? "");
  const others = firsts.filter((cell) => markOf(cell) === undefined).length;
  if (2 * others > firsts.length) return true;
  // Rows numbered from 0 or 1 start like a column of the matrix, so the numbers or the corner cell must tell.
  const isCounted = firsts.every((cell, at) => parseNumber(cell) === Number(firsts[0]) + at);
  const corner = above && filledCells(above).length > 1 ? columnKey(above.cells[0]) : undefined;
  return isCounted && (others > 0 || ["", "sample", "pool", "id"].includes(corner ?? "none"));
}

function isWord(cell: string): boolean {
  return parseNumber(cell) === undefined && markOf(cell) === undefined;
}

/** Without the blank cells at its end. */
function widthOf(row: Row): number {
  let width = row.cells.length;
  while (row.cells[width - 1] === "") width--;
  return width;
}
