import { SetoffError } from "../../../domain/errors.js";
import type { Content } from "../../containers/content.js";
import { GuardedWorker } from "../../containers/guarded-worker.js";
import { DOCUMENT_BYTES_MAX, mebibytes } from "../../limits.js";
import type { GridRow } from "../grid.js";
import { checkSheetCount, type Sheet } from "./sheet.js";

const HEAP_MEBIBYTES_MAX = 1024;
const PIECE_ROWS = 500;

export interface XlsSheet extends Pick<Sheet, "name" | "isHidden"> {
  readonly rows: GridRow[];
}

const worker = new GuardedWorker<XlsSheet[]>(
  new URL("./xls-worker.js", import.meta.url),
  "the workbook",
  HEAP_MEBIBYTES_MAX,
);

/** The sheets of an Excel 95 to 2003 workbook, which is read whole. */
export async function xlsSheets(content: Content): Promise<Sheet[]> {
  if (content.size > DOCUMENT_BYTES_MAX) {
    const limit = mebibytes(DOCUMENT_BYTES_MAX);
    throw new SetoffError(`it is larger than the limit of ${limit} for an .xls: save it as xlsx or CSV`, {
      code: "limit_exceeded",
    });
  }
  const sheets = await worker.read(content.slice(0, content.size));
  checkSheetCount(sheets.length);
  return sheets.map(({ rows, ...sheet }) => ({
    ...sheet,
    async *rows(): AsyncGenerator<GridRow[]> {
      for (let at = 0; at < rows.length; at += PIECE_ROWS) yield rows.slice(at, at + PIECE_ROWS);
    },
  }));
}
