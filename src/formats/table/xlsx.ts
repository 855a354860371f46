// Reads the sheets of an .xlsx workbook (ECMA-376, SpreadsheetML) as text. A formula gives its saved value.
import { InputError } from "../../model/index.js";
import { decodeText } from "../text/index.js";
import { type CellLook, cellLooks, isStruckOut } from "./cell-looks.js";
import { cleanCell } from "./cells.js";
import { builtInCode, type NumberFormat } from "./number-format.js";
import { MAX_CELLS, MAX_ROWS, type Row, type Sheet, tooManyCells } from "./rows.js";
import { attributeNamed, elementsNamed, unescapeXml, type XmlElement } from "./xml.js";
import { damagedWorkbook, extract, type Inflate, listZip } from "./zip.js";

const MAX_UNPACKED_MEGABYTES = 200;
const MAX_COLUMNS = 16_384;
const MAX_FORMAT_LENGTH = 255;

/** What the cells of every sheet refer to. */
interface Lookups {
  readonly strings: readonly string[];
  /** The positions of the strings that are struck out, wholly or in part. */
  readonly struckStrings: ReadonlySet<number>;
  /** By style. */
  readonly looks: readonly (CellLook | undefined)[];
  readonly formats: readonly (NumberFormat | undefined)[];
  /** Whether the workbook's writer left its formulas to be calculated when it is opened. */
  readonly isUncalculated: boolean;
}

/** A row while its sheet is being read. */
interface OpenRow extends Row {
  readonly cells: string[];
  formats?: (NumberFormat | undefined)[];
  comments?: string[];
}

/** The sheets in the order of their tabs. Hidden sheets come last and have only `hiddenRows`, unless `chosen` names one. */
export async function readWorkbook(bytes: Uint8Array, inflate: Inflate, chosen?: string): Promise<Sheet[]> {
  const readPart = partReader(bytes, inflate);
  const [nameOf, stateOf, idOf] = ["name", "state", "id"].map(attributeNamed);
  const book = await readPart("xl/workbook.xml");
  const tabs = elementsNamed("sheet")(book);
  if (tabs.length === 0) throw new InputError("This archive is no .xlsx workbook. Save the table as .xlsx or CSV.");
  const wanted = tabs.filter((tab) =>
    chosen === undefined ? !/hidden/i.test(stateOf(tab)) : nameOf(tab).toLowerCase() === chosen.toLowerCase(),
  );
  if (wanted.length === 0) {
    throw new InputError(`Choose one of the workbook's sheets with --sheet: ${tabs.map(nameOf).join(", ")}.`);
  }

  const links = await linksOf("xl/workbook.xml", readPart);
  const readLinked = (among: readonly Link[], type: string): Promise<string> =>
    readPart(among.find((link) => link.type.endsWith(type))?.path ?? "");
  const strings = elementsNamed("si")(await readLinked(links, "/sharedStrings"));
  const styles = await readLinked(links, "/styles");
  const lookups: Lookups = {
    strings: strings.map(textReader()),
    struckStrings: new Set(strings.flatMap(({ content }, at) => (isStruckOut(content) ? at : []))),
    looks: cellLooks(styles),
    formats: numberFormats(styles, /\bdate1904\s*=\s*["'](1|true)/.test(book)),
    isUncalculated: /\bfullCalcOnLoad\s*=\s*["'](1|true)/.test(book),
  };

  const sheets: Sheet[] = [];
  const hidden = chosen === undefined ? tabs.filter((tab) => !wanted.includes(tab)) : [];
  for (const tab of [...wanted, ...hidden]) {
    const path = links.find(({ id }) => id === idOf(tab))?.path ?? "";
    const xml = await readPart(path);
    if (xml === "" && wanted.includes(tab)) throw damagedWorkbook();
    const name = nameOf(tab);
    const rows = readSheet(xml, lookups, tabs.length > 1 ? name : undefined);
    fillMergedCells(rows, xml);
    attachComments(rows, await readLinked(await linksOf(path, readPart), "/comments"));
    sheets.push(wanted.includes(tab) ? { name, rows } : { name, rows: [], hiddenRows: rows });
  }
  return sheets;
}

interface Link {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

/** The parts that a part refers to. */
async function linksOf(path: string, readPart: (path: string) => Promise<string>): Promise<Link[]> {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const [idOf, typeOf, targetOf] = ["Id", "Type", "Target"].map(attributeNamed);
  return elementsNamed("Relationship")(await readPart(`${folder}_rels/${path.slice(folder.length)}.rels`)).map(
    (link) => {
      const target = targetOf(link);
      const whole = target.startsWith("/") ? target.slice(1) : folder + target;
      return { id: idOf(link), type: typeOf(link), path: whole.replace(/[^/]+\/\.\.\//, "") };
    },
  );
}

/** Returns a function that gives the text of a part, or "" if there is none. */
function partReader(bytes: Uint8Array, inflate: Inflate): (path: string) => Promise<string> {
  const members = listZip(bytes);
  let unpacked = 0;
  return async (path) => {
    const member = members.get(path.toLowerCase());
    if (member === undefined) return "";
    unpacked += member.size;
    if (unpacked > MAX_UNPACKED_MEGABYTES * 1e6) {
      throw new InputError(
        `The workbook unpacks to more than ${MAX_UNPACKED_MEGABYTES} MB. Name one sheet with --sheet, or save it as CSV.`,
      );
    }
    return decodeText(await extract(member, inflate));
  };
}

/** Returns a function that joins the runs of a string, without the phonetic guides of Japanese text. */
function textReader(): (element: XmlElement) => string {
  const runsIn = elementsNamed("t");
  return ({ content }) =>
    runsIn(content.split(/<(?:\w+:)?rPh\b/)[0])
      .map((run) => unescapeXml(run.content))
      .join("")
      .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function numberFormats(styles: string, from1904: boolean): Lookups["formats"] {
  const [formatIdOf, codeOf] = ["numFmtId", "formatCode"].map(attributeNamed);
  const codes = new Map(elementsNamed("numFmt")(styles).map((format) => [formatIdOf(format), codeOf(format)]));
  return elementsNamed("xf")(elementsNamed("cellXfs")(styles)[0]?.content ?? "").map((style) => {
    const code = codes.get(formatIdOf(style)) ?? builtInCode(formatIdOf(style));
    return code && code.length <= MAX_FORMAT_LENGTH && !/^(general|@)$/i.test(code) ? { code, from1904 } : undefined;
  });
}

function readSheet(xml: string, lookups: Lookups, sheet: string | undefined): OpenRow[] {
  const cellsIn = elementsNamed("c");
  const referenceOf = attributeNamed("r");
  const [valueOf, lookOf] = [valueReader(lookups), lookReader(lookups)];
  const rows: OpenRow[] = [];
  let line = 0;
  let cellCount = 0;
  for (const row of elementsNamed("row")(xml)) {
    line = Number(referenceOf(row)) || line + 1;
    const cells: string[] = [];
    const formats: OpenRow["formats"] = [];
    const looks: (CellLook | undefined)[] = [];
    let column = -1;
    for (const cell of cellsIn(row.content)) {
      column = columnOf(referenceOf(cell)) ?? column + 1;
      const [text, format] = valueOf(cell);
      const value = cleanCell(text);
      // A blank may be a reading, so its colour counts too.
      const look = lookOf(cell);
      if (look !== undefined) looks[column] = look;
      if (value === "") continue;
      while (cells.length < column) cells.push("");
      cells[column] = value;
      if (format !== undefined) formats[column] = format;
    }
    cellCount += cells.length;
    if (cellCount > MAX_CELLS || rows.length > MAX_ROWS) throw tooManyCells(line);
    if (cells.length > 0)
      rows.push({ line, cells, sheet, ...(formats.length > 0 && { formats }), ...(looks.length > 0 && { looks }) });
  }
  return rows;
}

/** A cell that is merged over several rows speaks for each of them, but is stored in the first alone. */
function fillMergedCells(rows: readonly OpenRow[], xml: string): void {
  let filled = 0;
  for (const range of elementsNamed("mergeCell")(xml).map(attributeNamed("ref"))) {
    const [first, last = first] = range.split(":");
    const [column, start] = [columnOf(first) ?? 0, firstRowFrom(rows, lineOf(first))];
    const top: OpenRow | undefined = rows[start];
    if (top?.line !== lineOf(first) || !top.cells[column]) continue;
    for (const row of rows.slice(start + 1, firstRowFrom(rows, lineOf(last) + 1))) {
      filled += Math.max(1, column - row.cells.length);
      if (filled > MAX_CELLS) throw tooManyCells(row.line);
      if (row.cells[column]) continue;
      while (row.cells.length < column) row.cells.push("");
      row.cells[column] = top.cells[column];
      if (top.formats?.[column]) (row.formats ??= [])[column] = top.formats[column];
    }
  }
}

/** A comment on a blank row goes to the next row, or else to the last. */
function attachComments(rows: readonly OpenRow[], xml: string): void {
  const [referenceOf, textOf] = [attributeNamed("ref"), textReader()];
  for (const comment of elementsNamed("comment")(xml)) {
    const row = rows[firstRowFrom(rows, lineOf(referenceOf(comment)))] ?? rows.at(-1);
    if (row !== undefined) (row.comments ??= []).push(textOf(comment).replace(/\s+/g, " ").trim());
  }
}

/** The position of the first row on this line or below it, by bisection. */
function firstRowFrom(rows: readonly Row[], line: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].line < line) low = middle + 1;
    else high = middle;
  }
  return low;
}

function lineOf(reference: string): number {
  return Number(reference.replace(/^[A-Z]*/, ""));
}

/** The column of a reference such as "AB7", counted from 0. */
function columnOf(reference: string): number | undefined {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)![0]) column = 26 * column + letter.charCodeAt(0) - 64;
  if (column > MAX_COLUMNS) throw damagedWorkbook();
  return column === 0 ? undefined : column - 1;
}

/** Returns a function that gives a cell's look, by its style or by the fonts within its text. */
function lookReader({ looks, struckStrings }: Lookups): (cell: XmlElement) => CellLook | undefined {
  const [typeOf, styleOf] = ["t", "s"].map(attributeNamed);
  const valuesIn = elementsNamed("v");
  return (cell) => {
    const look = looks[Number(styleOf(cell))];
    const isShared = struckStrings.size > 0 && typeOf(cell) === "s";
    const isStruck = isShared
      ? struckStrings.has(Number(valuesIn(cell.content)[0]?.content))
      : isStruckOut(cell.content);
    return isStruck ? { isStruck, colour: look?.colour ?? "" } : look;
  };
}

/** Returns a function that gives a cell's text, and the format if it is a number that has one. */
function valueReader(lookups: Lookups): (cell: XmlElement) => [text: string, format?: NumberFormat | undefined] {
  const [typeOf, styleOf] = ["t", "s"].map(attributeNamed);
  const valuesIn = elementsNamed("v");
  const inlineTextOf = textReader();
  return (cell) => {
    const type = typeOf(cell);
    if (type === "inlineStr") return [inlineTextOf(cell)];
    const value = unescapeXml(valuesIn(cell.content)[0]?.content ?? "");
    // A formula that was never calculated is saved with a blank or a 0, and either could pass for a negative result.
    const isPlaceholder = value === "" ? type !== "str" : value === "0" && lookups.isUncalculated;
    if (isPlaceholder && /<(\w+:)?f[\s>]/.test(cell.content)) return ["#N/A"];
    if (value === "") return [""];
    if (type === "b") return [value === "1" || value === "true" ? "TRUE" : "FALSE"];
    if (type === "s") {
      if (lookups.strings[Number(value)] === undefined) throw damagedWorkbook();
      return [lookups.strings[Number(value)]];
    }
    if (type !== "" && type !== "n") return [value];
    // Excel saves 27.1 as 27.100000000000001. Whole numbers keep their digits, since a barcode may have more than 15.
    const text = /^\d+$/.test(value) ? value : String(Number(value));
    if (text === "NaN") throw damagedWorkbook();
    const format = lookups.formats[Number(styleOf(cell))];
    const isPadded = format !== undefined && /^0{1,40}$/.test(format.code) && /^\d+$/.test(text);
    return isPadded ? [text.padStart(format.code.length, "0")] : [text, format];
  };
}
