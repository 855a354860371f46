// Reads a two-dimensional NumPy array of numbers or booleans (numpy.lib.format, versions 1 to 3) as one sheet.
import { InputError } from "../../model/index.js";
import { MAX_CELLS, MAX_ROWS, type Row, type Sheet, tooManyCells } from "./rows.js";

type ItemReader = (view: DataView, at: number, littleEndian: boolean) => number | bigint;

/** By NumPy's type code, which ends with the width in bytes. */
const ITEM_READERS: Readonly<Record<string, ItemReader>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  i2: (view, at, littleEndian) => view.getInt16(at, littleEndian),
  u4: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  i4: (view, at, littleEndian) => view.getInt32(at, littleEndian),
  u8: (view, at, littleEndian) => view.getBigUint64(at, littleEndian),
  i8: (view, at, littleEndian) => view.getBigInt64(at, littleEndian),
  f4: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  f8: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
};
const VERSION_AT = 6;
const HEADER_LENGTH_AT = 8;
const MAX_HEADER_BYTES = 10_000;

export function readNumpyArray(bytes: Uint8Array): Sheet {
  const cutShort = new InputError("The NumPy file is damaged or cut short. Save it again with numpy.save.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isFirstVersion = bytes[VERSION_AT] === 1;
  const headerAt = HEADER_LENGTH_AT + (isFirstVersion ? 2 : 4);
  if (bytes.length < headerAt) throw cutShort;
  const headerLength = isFirstVersion ? view.getUint16(HEADER_LENGTH_AT, true) : view.getUint32(HEADER_LENGTH_AT, true);
  const dataAt = headerAt + headerLength;
  if (headerLength > MAX_HEADER_BYTES || dataAt > bytes.length) throw cutShort;
  const header = String.fromCharCode(...bytes.subarray(headerAt, dataAt));

  const [, byteOrder, code = ""] = /'descr':\s*'([<>|=])([a-z]\d+)'/.exec(header) ?? [];
  if (!Object.hasOwn(ITEM_READERS, code)) {
    throw new InputError("The NumPy array doesn't hold plain numbers. Save array.astype(int) instead.");
  }
  const shape = /'shape':\s*\(([1-9]\d*)L?,\s*([1-9]\d*)L?,?\s*\)/.exec(header);
  if (shape === null) throw new InputError("The NumPy array must have two dimensions, neither of them empty.");
  const [rowCount, columnCount, width] = [shape[1], shape[2], code.slice(1)].map(Number);
  if (dataAt + rowCount * columnCount * width > bytes.length) throw cutShort;
  if (rowCount > MAX_ROWS || rowCount * columnCount > MAX_CELLS) throw tooManyCells();

  const [rowStep, columnStep] = /'fortran_order':\s*True/.test(header) ? [1, rowCount] : [columnCount, 1];
  const rows = Array.from({ length: rowCount }, (_, row): Row => {
    const cells = Array.from({ length: columnCount }, (_, column) =>
      String(ITEM_READERS[code](view, dataAt + (row * rowStep + column * columnStep) * width, byteOrder !== ">")),
    );
    return { line: row + 1, cells };
  });
  return { name: "array", rows };
}
