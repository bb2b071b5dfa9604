import { stringify } from "csv-stringify/sync";

export type CsvRow = readonly (string | number | boolean | null)[];

const ROWS_PER_CHUNK = 5000;
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?$/;

/** CSV text in pieces. An apostrophe goes before any text that a spreadsheet would run as a formula. */
export function* csvChunks(header: CsvRow, rows: Iterable<CsvRow>): Generator<string> {
  let chunk = [header];
  for (const row of rows) {
    chunk.push(row);
    if (chunk.length < ROWS_PER_CHUNK) continue;
    yield csvLines(chunk);
    chunk = [];
  }
  yield csvLines(chunk);
}

/** For people rather than scripts: without a byte-order mark, Excel reads UTF-8 as a legacy code page. */
export function spreadsheetCsv(header: CsvRow, rows: Iterable<CsvRow>): string {
  return `\uFEFF${[...csvChunks(header, rows)].join("")}`;
}

function csvLines(rows: CsvRow[]): string {
  return stringify(rows, { cast: { string: asText, boolean: String }, quoted_match: /[;\t\r]/ });
}

function asText(cell: string): string {
  return FORMULA_START.test(cell) && !NEGATIVE_NUMBER.test(cell) ? `'${cell}` : cell;
}
