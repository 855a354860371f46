// Builds small .xlsx and .npy files for the tests, with no help from the code that reads them.
import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";

export const inflate = (deflated: Uint8Array): Uint8Array => inflateRawSync(deflated);

export function zip(members: Record<string, string>): Buffer {
  const files: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of Object.entries(members)) {
    const [name, data] = [Buffer.from(path), deflateRawSync(text)];
    const details = Buffer.alloc(26);
    details.writeUInt16LE(8, 4);
    details.writeUInt32LE(crc32(text), 10);
    details.writeUInt32LE(data.length, 14);
    details.writeUInt32LE(Buffer.byteLength(text), 18);
    details.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    directory.push(Buffer.concat([Buffer.from("PK\x01\x02\0\0"), details, place, name]));
    files.push(Buffer.concat([Buffer.from("PK\x03\x04"), details, name, data]));
    offset += files.at(-1)!.length;
  }
  const end = Buffer.concat([Buffer.from("PK\x05\x06"), Buffer.alloc(18)]);
  end.writeUInt16LE(files.length, 10);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...files, ...directory, end]);
}

/**
 * Each sheet is given as rows of cells, or as the XML of its rows. A name that starts with "." is hidden. `members` are
 * further files of the archive.
 */
export function workbook(
  sheets: Record<string, (string | number)[][] | string>,
  parts: Record<string, string> = {},
  members: Record<string, string> = {},
  settings = "",
) {
  const names = Object.keys(sheets);
  const cell = (value: string | number) =>
    typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const xmlOf = (rows: (string | number)[][] | string) =>
    typeof rows === "string" ? rows : rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
  const tabs = names.map(
    (name, at) => `<sheet name="${name}" state="${name[0] === "." ? "hidden" : "visible"}" r:id="r${at}"/>`,
  );
  const links = [
    ...names.map((_, at) => `<Relationship Id="r${at}" Type="x/worksheet" Target="s${at}.xml"/>`),
    ...Object.keys(parts).map((kind) => `<Relationship Id="${kind}" Type="x/${kind}" Target="/xl/${kind}.xml"/>`),
  ];
  return zip({
    ...members,
    "xl/workbook.xml": `<workbook><sheets>${tabs.join("")}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/s${at}.xml`, `<sheetData>${xmlOf(sheets[name])}</sheetData>`])),
    ...Object.fromEntries(Object.entries(parts).map(([kind, xml]) => [`xl/${kind}.xml`, xml])),
  });
}

export function npy(type: string, shape: string, isFortran: boolean, data: ArrayBufferView): Buffer {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': ${shape}, }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1");
  return Buffer.concat([start, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}
