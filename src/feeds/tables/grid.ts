import { SetoffError } from "../../domain/errors.js";

/** A number that its format stores as one, so that no decimal mark is in doubt. */
export interface NumberCell {
  readonly kind: "number";
  /** The stored digits, perhaps with an exponent. */
  readonly literal: string;
  /** Set in a workbook, where numbers are binary floats and dates are counted in days. */
  readonly format?: NumberFormat;
}

export interface NumberFormat {
  readonly isDate: boolean;
  readonly countsFrom1904: boolean;
  /** For a format such as `00000` or `"INV-"000`, which makes the number an id: the texts around its digits. */
  readonly idPattern: readonly string[] | null;
  readonly currencySign: string | null;
  /** Which currency a shared sign such as `$` stands for, where the format says. */
  readonly localCurrency: string | null;
  /** How many decimals are shown; null where that varies. */
  readonly decimals: number | null;
}

/** A cell that has no usable value, which matters only if its column is read. */
export interface FaultyCell {
  readonly kind: "fault";
  readonly fault: string;
}

export type Cell = string | NumberCell | FaultyCell;

/** A cell that is merged over several rows, by the positions of the first and the last. */
export interface MergedRange {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

export interface GridRow {
  /** The line or sheet row it starts on, from 1. */
  readonly position: number;
  readonly cells: readonly (Cell | undefined)[];
  /** In JSON Lines, where each row names its own cells. Rows with the same keys share one array. */
  readonly keys?: readonly string[];
  /** The cells that it shares with other rows. */
  readonly merged?: readonly MergedRange[];
  readonly fault?: string;
}

/** Rows of cells in any format, blank ones left out. */
export interface Grid {
  readonly sheet: string | null;
  readonly delimiter: string | null;
  /** Whether the text read so far was neither Unicode nor of a declared encoding. */
  isEncodingGuessed(): boolean;
  /** Reads from the start each time, in batches of any size. */
  rows(): AsyncIterable<GridRow[]>;
}

/** Its message finishes a sentence that starts with the field and the cell. */
export class CellError extends SetoffError {
  constructor(message: string) {
    super(message, { code: "invalid_cell" });
  }
}

/** A doubt that an option would settle. It concerns the whole table rather than the row that shows it. */
export class Ambiguity extends CellError {}

export function placeIn(grid: Grid, position: number): string {
  return grid.sheet === null ? `line ${position}` : `sheet ${JSON.stringify(grid.sheet)}, row ${position}`;
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell === "object") return cell.kind === "number" ? cell.literal : "";
  return cell?.trim() ?? "";
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

const QUOTED_CHARACTERS_MAX = 60;

export function quoted(text: string): string {
  return JSON.stringify(text.length > QUOTED_CHARACTERS_MAX ? `${text.slice(0, QUOTED_CHARACTERS_MAX)}…` : text);
}
