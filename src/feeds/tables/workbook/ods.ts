import { SetoffError } from "../../../domain/errors.js";
import { type Cell, type GridRow, isBlank, type MergedRange } from "../grid.js";
import { MERGED_OR_REPEATED_MAX, TITLE_ROWS_MAX } from "../limits.js";
import { serialOfDate } from "../values/date.js";
import { formatOfShown, numberFormat } from "./formats.js";
import { MergedCells } from "./merged-cells.js";
import type { Attributes, Listener, Parts } from "./parts.js";
import { checkRowSize, checkSheetCount, errorCell, type Sheet, UNSAVED_FORMULA } from "./sheet.js";

export const ODS_CONTENT = "content.xml";
const DATE_FORMAT = numberFormat("d", false);
const SPACES = ["s", "tab", "line-break"];

/** The sheets of an OpenDocument spreadsheet. They share one XML file, so one pass finds the first rows of all. */
export async function odsSheets(parts: Parts): Promise<Sheet[]> {
  const firstRows: GridRow[][] = [];
  const listener = new OdsListener((sheet, row) => {
    firstRows[sheet] ??= [];
    if (firstRows[sheet].length < TITLE_ROWS_MAX) firstRows[sheet].push(row);
  });
  await parts.read(ODS_CONTENT, listener);
  return listener.sheets.map((sheet, index) => ({
    ...sheet,
    firstRows: firstRows[index] ?? [],
    async *rows(): AsyncGenerator<GridRow[]> {
      const rows: GridRow[] = [];
      const pass = new OdsListener((at, row) => at === index && rows.push(row));
      for await (const _ of parts.stream(ODS_CONTENT, pass)) {
        yield rows.splice(0);
        if (pass.sheets.length > index + 1) return;
      }
    },
  }));
}

class OdsListener implements Listener {
  readonly sheets: Pick<Sheet, "name" | "isHidden">[] = [];
  private readonly hiddenStyles = new Set<string | undefined>();
  private style: string | undefined;
  private ranges: MergedRange[] = [];
  private merged = new MergedCells(this.ranges);
  private addedCells = 0;
  private position = 1;
  private rowCount = 1;
  private column = 0;
  private cells: (Cell | undefined)[] = [];
  private characters = 0;
  private attributes: Attributes = {};
  /** The cell as it is shown; null before its first paragraph. */
  private shown: string | null = null;
  /** How deep inside a cell, which is 1. */
  private depth = 0;
  /** A comment or a drawing in a cell has paragraphs too, but deeper down. */
  private isInParagraph = false;

  constructor(private readonly onRow: (sheet: number, row: GridRow) => void) {}

  open(name: string, attributes: Attributes): void {
    if (this.depth > 0) {
      if (++this.depth === 2 && name === "p") {
        this.isInParagraph = true;
        this.shown = this.shown === null ? "" : `${this.shown}\n`;
      } else if (SPACES.includes(name)) this.text(" ");
    } else if (name === "table-cell" || name === "covered-table-cell") {
      [this.depth, this.attributes, this.shown] = [1, attributes, null];
    } else if (name === "table-row") {
      this.rowCount = countIn(attributes["table:number-rows-repeated"]);
      [this.column, this.cells, this.characters] = [0, [], 0];
    } else if (name === "table") {
      const isHidden = this.hiddenStyles.has(attributes["table:style-name"] ?? "");
      checkSheetCount(this.sheets.push({ name: attributes["table:name"] ?? "", isHidden }));
      [this.position, this.ranges] = [1, []];
      this.merged = new MergedCells(this.ranges);
    } else if (name === "style") this.style = attributes["style:name"];
    else if (name === "table-properties" && attributes["table:display"] === "false") this.hiddenStyles.add(this.style);
  }

  text(text: string): void {
    if (!this.isInParagraph) return;
    this.shown += text;
    this.characters += text.length;
    checkRowSize(this.position, 0, this.characters);
  }

  close(name: string): void {
    if (this.depth === 0) {
      if (name === "table-row") this.endRow();
      return;
    }
    if (--this.depth === 1) this.isInParagraph = false;
    if (this.depth === 0) this.endCell(name === "covered-table-cell");
  }

  private endCell(isCovered: boolean): void {
    const { attributes, column, position } = this;
    const count = countIn(attributes["table:number-columns-repeated"]);
    this.column += count;
    const cell = isCovered ? "" : cellOf(attributes, this.shown);
    if (isBlank(cell)) return;
    checkRowSize(position, this.column - 1, this.characters);
    const bottom = position + countIn(attributes["table:number-rows-spanned"]) - 1;
    this.add(count * this.rowCount - 1 + Number(bottom > position));
    if (bottom > position) this.ranges.push({ column, top: position, bottom });
    for (let at = column; at < this.column; at++) this.cells[at] = cell;
  }

  private endRow(): void {
    const { cells, position, rowCount } = this;
    for (let at = 0; at < rowCount && cells.length > 0; at++) {
      this.onRow(this.sheets.length - 1, this.merged.fill({ position: position + at, cells }));
    }
    this.position += rowCount;
  }

  /** One attribute can repeat a cell a billion times, which no limit on bytes would catch. */
  private add(cells: number): void {
    this.addedCells += cells;
    if (this.addedCells <= MERGED_OR_REPEATED_MAX) return;
    throw new SetoffError(
      `it has more than ${MERGED_OR_REPEATED_MAX} merged or repeated cells: save it as xlsx or CSV`,
      {
        code: "limit_exceeded",
      },
    );
  }
}

function countIn(attribute: string | undefined): number {
  return Math.max(1, Math.floor(Number(attribute)) || 1);
}

function cellOf(attributes: Attributes, shown: string | null): Cell {
  const type = attributes["office:value-type"];
  const literal = attributes["office:value"];
  if (attributes["calcext:value-type"] === "error") return errorCell(shown ?? "");
  if (type === "date") {
    return {
      kind: "number",
      literal: String(serialOfDate(attributes["office:date-value"] ?? "")),
      format: DATE_FORMAT,
    };
  }
  if (type === "boolean") return attributes["office:boolean-value"]?.toUpperCase() ?? "";
  if (type !== "string" && literal !== undefined) {
    return { kind: "number", literal, format: formatOfShown(literal, shown ?? "", attributes["office:currency"]) };
  }
  if (type === undefined && shown === null && attributes["table:formula"] !== undefined) return UNSAVED_FORMULA;
  return shown ?? attributes["office:string-value"] ?? "";
}
