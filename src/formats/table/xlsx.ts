// Reads the sheets of an .xlsx workbook (ECMA-376, SpreadsheetML) as text. A formula gives its saved value.
import { InputError } from "../../model/index.js";
import { decodeText } from "../text/index.js";
import { cleanCell } from "./cells.js";
import { MAX_CELLS, MAX_ROWS, type Row, type Sheet, tooManyCells } from "./rows.js";
import { attributeNamed, elementsNamed, unescapeXml, type XmlElement } from "./xml.js";
import { damagedWorkbook, extract, type Inflate, listZip } from "./zip.js";

const MAX_UNPACKED_MEGABYTES = 200;
const MAX_COLUMNS = 16_384;

/** What the cells of every sheet refer to. */
interface Lookups {
  readonly strings: readonly string[];
  /** By style, the width to which a format such as "0000" pads a whole number. */
  readonly paddedWidths: readonly number[];
}

/** The sheets in the order of their tabs. Hidden sheets are left out, unless `chosen` names one. */
export async function readWorkbook(bytes: Uint8Array, inflate: Inflate, chosen?: string): Promise<Sheet[]> {
  const readPart = partReader(bytes, inflate);
  const [nameOf, stateOf, idOf] = ["name", "state", "id"].map(attributeNamed);
  const tabs = elementsNamed("sheet")(await readPart("xl/workbook.xml"));
  if (tabs.length === 0) throw new InputError("This archive is no .xlsx workbook. Save the table as .xlsx or CSV.");
  const wanted = tabs.filter((tab) =>
    chosen === undefined ? !/hidden/i.test(stateOf(tab)) : nameOf(tab).toLowerCase() === chosen.toLowerCase(),
  );
  if (wanted.length === 0) {
    throw new InputError(`Choose one of the workbook's sheets with --sheet: ${tabs.map(nameOf).join(", ")}.`);
  }

  const links = elementsNamed("Relationship")(await readPart("xl/_rels/workbook.xml.rels"));
  const [linkIdOf, typeOf, targetOf] = ["Id", "Type", "Target"].map(attributeNamed);
  const readLinked = (isSought: (link: XmlElement) => boolean): Promise<string> => {
    const target = links.filter(isSought).map(targetOf)[0] ?? "";
    return readPart(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
  };
  const lookups: Lookups = {
    strings: elementsNamed("si")(await readLinked((link) => typeOf(link).endsWith("/sharedStrings"))).map(textReader()),
    paddedWidths: paddedWidths(await readLinked((link) => typeOf(link).endsWith("/styles"))),
  };

  const sheets: Sheet[] = [];
  for (const tab of wanted) {
    const xml = await readLinked((link) => linkIdOf(link) === idOf(tab));
    if (xml === "") throw damagedWorkbook();
    sheets.push({ name: nameOf(tab), rows: readSheet(xml, lookups, tabs.length > 1 ? nameOf(tab) : undefined) });
  }
  return sheets;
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

function paddedWidths(styles: string): number[] {
  const [formatIdOf, codeOf] = ["numFmtId", "formatCode"].map(attributeNamed);
  const codes = new Map(elementsNamed("numFmt")(styles).map((format) => [formatIdOf(format), codeOf(format)]));
  return elementsNamed("xf")(elementsNamed("cellXfs")(styles)[0]?.content ?? "").map(
    (style) => /^0{1,40}$/.exec(codes.get(formatIdOf(style)) ?? "")?.[0].length ?? 0,
  );
}

function readSheet(xml: string, lookups: Lookups, sheet: string | undefined): Row[] {
  const cellsIn = elementsNamed("c");
  const referenceOf = attributeNamed("r");
  const valueOf = valueReader(lookups);
  const rows: Row[] = [];
  let line = 0;
  let cellCount = 0;
  for (const row of elementsNamed("row")(xml)) {
    line = Number(referenceOf(row)) || line + 1;
    const cells: string[] = [];
    let column = -1;
    for (const cell of cellsIn(row.content)) {
      column = columnOf(referenceOf(cell)) ?? column + 1;
      const value = cleanCell(valueOf(cell));
      if (value === "") continue;
      while (cells.length < column) cells.push("");
      cells[column] = value;
    }
    cellCount += cells.length;
    if (cellCount > MAX_CELLS || rows.length > MAX_ROWS) throw tooManyCells(line);
    if (cells.length > 0) rows.push({ line, cells, sheet });
  }
  return rows;
}

/** The column of a reference such as "AB7", counted from 0. */
function columnOf(reference: string): number | undefined {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)![0]) column = 26 * column + letter.charCodeAt(0) - 64;
  if (column > MAX_COLUMNS) throw damagedWorkbook();
  return column === 0 ? undefined : column - 1;
}

function valueReader(lookups: Lookups): (cell: XmlElement) => string {
  const [typeOf, styleOf] = ["t", "s"].map(attributeNamed);
  const valuesIn = elementsNamed("v");
  const inlineTextOf = textReader();
  return (cell) => {
    const type = typeOf(cell);
    if (type === "inlineStr") return inlineTextOf(cell);
    const value = unescapeXml(valuesIn(cell.content)[0]?.content ?? "");
    if (value === "") return "";
    if (type === "b") return value === "1" || value === "true" ? "TRUE" : "FALSE";
    if (type === "s") {
      if (lookups.strings[Number(value)] === undefined) throw damagedWorkbook();
      return lookups.strings[Number(value)];
    }
    if (type !== "" && type !== "n") return value;
    // Excel saves 27.1 as 27.100000000000001. Whole numbers keep their digits, since a barcode may have more than 15.
    const text = /^\d+$/.test(value) ? value : String(Number(value));
    if (text === "NaN") throw damagedWorkbook();
    return /^\d+$/.test(text) ? text.padStart(lookups.paddedWidths[Number(styleOf(cell))] ?? 0, "0") : text;
  };
}
