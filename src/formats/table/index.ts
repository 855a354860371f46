// The one table reader: delimited text, .xlsx and .npy become rows of text cells. Also writes CSV.
export { parseNumber, writeCsv, writeSpreadsheetCsv } from "./cells.js";
export type { Inflate } from "./zip.js";
export { loadTable, type LoadOptions } from "./load.js";
export { errorAt, filledCells, placeOf, type Row, type Sheet, type TableSource } from "./rows.js";
export { columnKey, findColumn, findTable, readRows, type Table } from "./table.js";
