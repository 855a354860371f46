// Splits text into rows at a given separator. Only its size can fail it, so that each separator can be tried in turn.
import { cleanCell } from "./cells.js";
import { MAX_CELLS, MAX_ROWS, type Row, tooManyCells } from "./rows.js";

/** In order of trust: a comma may also be a decimal comma, or part of a title. */
export const SEPARATORS = ["\t", ";", ",", "|"] as const;
/** Stands for any run of spaces and tabs. */
export const SPACES = " ";
export type Separator = (typeof SEPARATORS)[number] | typeof SPACES;

const LINE_END = /\r\n?|\n/g;
/** DOS ends a file with this character. */
const END_OF_FILE = "\u001a";

/** The rows that aren't blank. A quoted cell may hold separators and line ends; a stray quote is ordinary text. */
export function splitRows(source: string, separator: Separator): Row[] {
  const text = source.endsWith(END_OF_FILE) ? source.slice(0, -1) : source;
  const pattern = cellPattern(separator);
  const rows: Row[] = [];
  let cells: string[] = [];
  let line = 1;
  let linesInRow = 1;
  for (let cellCount = 1; ; cellCount++) {
    if (cellCount > MAX_CELLS || rows.length > MAX_ROWS) throw tooManyCells(line);
    const [, quoted, plain, end] = pattern.exec(text)!;
    if (quoted !== undefined) linesInRow += quoted.match(LINE_END)?.length ?? 0;
    if (separator !== SPACES || plain !== "") cells.push(cleanCell(plain ?? quoted.replaceAll('""', '"')));
    if (end !== "" && end[0] !== "\r" && end[0] !== "\n") continue;
    if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
    if (end === "") return rows;
    cells = [];
    line += linesInRow;
    linesInRow = 1;
  }
}

/** Matches one cell, quoted or plain, and what ends it. */
function cellPattern(separator: Separator): RegExp {
  const breaks = separator === SPACES ? " \\t\\u00a0" : separator;
  const padding = separator === SPACES ? "" : "[ \\u00a0\\ufeff]*";
  const quoted = `${padding}"([^"]*(?:""[^"]*)*)"${padding}`;
  return new RegExp(`(?:${quoted}|([^${breaks}\\r\\n]*))([${breaks}]|\\r\\n?|\\n|$)`, "y");
}
