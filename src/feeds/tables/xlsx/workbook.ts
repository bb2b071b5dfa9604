import { SetoffError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";
import { keepStream } from "../../containers/content.js";
import { FILE_BYTES_MAX, mebibytes } from "../../limits.js";
import { findHeader, nearer, type Table, usable } from "../find-table.js";
import { type Grid, type GridRow, quoted } from "../grid.js";
import type { Matcher } from "../header.js";
import { SHEETS_MAX, TITLE_ROWS_MAX } from "../limits.js";
import type { TableSource } from "../source.js";
import { numberFormat, readFormats } from "./formats.js";
import { Parts, type Relation } from "./parts.js";
import { sheetGrid } from "./sheet.js";
import { readSharedStrings } from "./strings.js";

interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly grid: Grid;
}

const EVERY_SHEET = "*";

/** The tables of a workbook: that of the one visible sheet with the right columns, unless `wanted` says otherwise. */
export async function* workbookTables(
  source: TableSource,
  matcher: Matcher,
  wanted: string | undefined,
): AsyncGenerator<Table> {
  // A zip is read from its end, which a stream does not allow.
  const archive = await keepStream(source.open(), (_, size) => {
    if (size > FILE_BYTES_MAX)
      throw new SetoffError(`it is larger than the limit of ${mebibytes(FILE_BYTES_MAX)}`, { code: "limit_exceeded" });
  });
  try {
    const sheets = await readSheets(await Parts.of(archive));
    const tables: (Table | null)[] = [];
    for (const { grid } of chooseSheets(sheets, wanted)) {
      tables.push(findHeader({ grid, firstRows: await firstRowsOf(grid) }, matcher));
    }
    const complete = tables.filter((table): table is Table => table?.layout.isComplete === true);
    if (complete.length > 1 && wanted !== EVERY_SHEET) {
      const names = complete.map(({ grid }) => quoted(grid.sheet ?? "")).join(", ");
      throw new SetoffError(
        `the sheets ${names} each hold such a table: choose with ${optionName("sheet", "NAME")}, or ${optionName("sheet", "'*'")}`,
        {
          code: "unreadable_table",
        },
      );
    }
    yield* (complete.length > 0 ? complete : [tables.reduce(nearer, null)]).map(usable);
  } finally {
    archive.release();
  }
}

function chooseSheets(sheets: readonly Sheet[], wanted: string | undefined): Sheet[] {
  if (wanted === undefined || wanted === EVERY_SHEET) return sheets.filter(({ isHidden }) => !isHidden);
  const named = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet !== undefined) return [sheet];
  throw new SetoffError(
    `${optionName("sheet")} ${quoted(wanted)} is none of ${sheets.map(({ name }) => quoted(name)).join(", ")}`,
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

async function readSheets(parts: Parts): Promise<Sheet[]> {
  const main = parts.has("_rels/.rels") ? targetOf(await parts.relations(""), "officeDocument") : undefined;
  if (main === undefined || !/workbook\d*\.xml$/i.test(main))
    throw new SetoffError("it is a zip, but not an xlsx", { code: "unreadable_table" });
  const relations = await parts.relations(main);
  const listed: { name: string; isHidden: boolean; part: string }[] = [];
  let countsFrom1904 = false;
  await parts.read(main, {
    open(element, attributes) {
      if (element === "workbookPr") countsFrom1904 ||= /^(?:1|true)$/.test(attributes.date1904 ?? "");
      if (element !== "sheet") return;
      const { name = "", state = "visible" } = attributes;
      const relation = relations.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (relation?.type === "worksheet") listed.push({ name, isHidden: state !== "visible", part: relation.target });
      if (listed.length > SHEETS_MAX)
        throw new SetoffError(`it has more than ${SHEETS_MAX} sheets`, { code: "limit_exceeded" });
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((type) => targetOf(relations, type));
  const lookups = {
    strings: strings && parts.has(strings) ? await readSharedStrings(parts, strings) : [],
    formats: styles && parts.has(styles) ? await readFormats(parts, styles, countsFrom1904) : [],
    generalFormat: numberFormat("", countsFrom1904),
  };
  return listed.map((sheet) => ({ ...sheet, grid: sheetGrid(parts, sheet, lookups) }));
}

function targetOf(relations: ReadonlyMap<string, Relation>, type: string): string | undefined {
  return [...relations.values()].find((relation) => relation.type === type)?.target;
}
