import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import type { CellObject, WorkSheet } from "@e965/xlsx";
import { messageOf } from "../../../domain/errors.js";
import type { WorkerReply } from "../../containers/guarded-worker.js";
import { type Cell, type GridRow, isBlank, type NumberFormat } from "../grid.js";
import { numberFormat } from "./formats.js";
import { MergedCells } from "./merged-cells.js";
import { errorCell } from "./sheet.js";
import type { XlsSheet } from "./xls.js";

// Only the CommonJS build loads the code pages that older workbooks are written in.
const { read }: typeof import("@e965/xlsx") = createRequire(import.meta.url)("@e965/xlsx");

type FormatOfCode = (code: string) => NumberFormat;

function readSheets(bytes: Uint8Array): XlsSheet[] {
  // Without WTF, the library passes over what it cannot parse, and rows would go missing in silence.
  const book = read(Buffer.from(bytes), { dense: true, cellNF: true, cellText: false, cellFormula: false, WTF: true });
  const formats = new Map<string, NumberFormat>();
  const formatOf: FormatOfCode = (code) => {
    if (!formats.has(code)) formats.set(code, numberFormat(code, Boolean(book.Workbook?.WBProps?.date1904)));
    return formats.get(code) as NumberFormat;
  };
  return book.SheetNames.map((name, index) => ({
    name,
    isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    rows: rowsOf(book.Sheets[name] ?? {}, formatOf),
  }));
}

function rowsOf(sheet: WorkSheet, formatOf: FormatOfCode): GridRow[] {
  const ranges = (sheet["!merges"] ?? []).map(({ s, e }) => ({ column: s.c, top: s.r + 1, bottom: e.r + 1 }));
  const merged = new MergedCells(ranges.filter(({ top, bottom }) => bottom > top).sort((a, b) => a.top - b.top));
  const stored: CellObject[][] = sheet["!data"] ?? [];
  return stored.flatMap((row, index) => {
    const cells: (Cell | undefined)[] = [];
    row.forEach((each, column) => {
      const cell = cellOf(each, formatOf);
      if (!isBlank(cell)) cells[column] = cell;
    });
    return cells.length === 0 ? [] : [merged.fill({ position: index + 1, cells })];
  });
}

function cellOf({ t: type, v: value, z: code = "" }: CellObject, formatOf: FormatOfCode): Cell {
  if (type === "n") return { kind: "number", literal: String(value), format: formatOf(String(code)) };
  if (type === "e") return errorCell("of a formula");
  return type === "b" ? String(value).toUpperCase() : String(value ?? "");
}

function replyTo(bytes: Uint8Array): WorkerReply<XlsSheet[]> {
  try {
    return { result: readSheets(bytes) };
  } catch (error) {
    const cause = messageOf(error).slice(0, 200);
    if (/password|encrypt/i.test(cause)) return { failure: "it has a password: save it without one" };
    return { failure: `it is damaged, or is no workbook (${cause})` };
  }
}

// The library reports the flaws that it works around, which would end up among the command's own messages.
console.error = console.log = () => {};
parentPort?.on("message", (bytes: Uint8Array) => parentPort?.postMessage(replyTo(bytes)));
