import { SetoffError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";
import type { TableOptions } from "../../../domain/table-options.js";
import { type Content, keepStream } from "../../containers/content.js";
import { FILE_BYTES_MAX, mebibytes } from "../../limits.js";
import { findHeader, nearer, type Table } from "../find-table.js";
import { type Grid, type GridRow, quoted } from "../grid.js";
import type { Matcher } from "../header.js";
import { TITLE_ROWS_MAX } from "../limits.js";
import type { TableSource } from "../source.js";
import { withUnits } from "../table-units.js";
import { ODS_CONTENT, odsSheets } from "./ods.js";
import { Parts } from "./parts.js";
import type { Sheet } from "./sheet.js";
import { xlsSheets } from "./xls.js";
import { xlsxSheets } from "./xlsx.js";

const EVERY_SHEET = "*";

/** The tables of a workbook: that of the one visible sheet with the right columns, unless the options say otherwise. */
export async function* workbookTables(
  source: TableSource,
  isZip: boolean,
  matcher: Matcher,
  options: TableOptions,
): AsyncGenerator<Table> {
  const { option, wanted } = source.sheetChoice ?? { option: "sheet", wanted: options.sheet };
  // A zip is read from its end, which a stream does not allow.
  const archive = await keepStream(source.open(), (_, size) => {
    if (size > FILE_BYTES_MAX)
      throw new SetoffError(`it is larger than the limit of ${mebibytes(FILE_BYTES_MAX)}`, { code: "limit_exceeded" });
  });
  try {
    const sheets = await (isZip ? zippedSheets(archive) : xlsSheets(archive));
    const tables: (Table | null)[] = [];
    for (const { name, rows, firstRows } of chooseSheets(sheets, option, wanted)) {
      const grid = { sheet: name, delimiter: null, isEncodingGuessed: () => false, rows };
      tables.push(findHeader({ grid, firstRows: firstRows ?? (await firstRowsOf(grid)) }, matcher));
    }
    const complete = tables.filter((table): table is Table => table?.layout.isComplete === true);
    if (complete.length > 1 && wanted !== EVERY_SHEET) {
      const names = complete.map(({ grid }) => quoted(grid.sheet ?? "")).join(", ");
      throw new SetoffError(
        `the sheets ${names} each hold such a table: choose with ${optionName(option, "NAME")}, or ${optionName(option, "'*'")}`,
        {
          code: "unreadable_table",
        },
      );
    }
    yield* (complete.length > 0 ? complete : [tables.reduce(nearer, null)]).map((table) =>
      withUnits(table, matcher, options),
    );
  } finally {
    archive.release();
  }
}

async function zippedSheets(archive: Content): Promise<Sheet[]> {
  const parts = await Parts.of(archive);
  return parts.has(ODS_CONTENT) ? odsSheets(parts) : xlsxSheets(parts);
}

function chooseSheets(sheets: readonly Sheet[], option: string, wanted: string | undefined): Sheet[] {
  if (wanted === undefined || wanted === EVERY_SHEET) return sheets.filter(({ isHidden }) => !isHidden);
  const named = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet !== undefined) return [sheet];
  throw new SetoffError(
    `${optionName(option)} ${quoted(wanted)} is none of ${sheets.map(({ name }) => quoted(name)).join(", ")}`,
    {
      code: "unreadable_table",
    },
  );
}

async function firstRowsOf(grid: Grid): Promise<GridRow[]> {
  const first: GridRow[] = [];
  for await (const rows of grid.rows()) if (first.push(...rows) >= TITLE_ROWS_MAX) break;
  return first.slice(0, TITLE_ROWS_MAX);
}
