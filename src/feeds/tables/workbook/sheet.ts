import { SetoffError } from "../../../domain/errors.js";
import type { FaultyCell, Grid, GridRow } from "../grid.js";
import { COLUMNS_MAX, LINE_CHARACTERS_MAX, SHEETS_MAX } from "../limits.js";

/** One sheet of an xlsx, ods or xls workbook. */
export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly rows: Grid["rows"];
  /** Enough rows to find the header, where they are at hand without another pass. */
  readonly firstRows?: readonly GridRow[];
}

export const UNSAVED_FORMULA: FaultyCell = {
  kind: "fault",
  fault: "is a formula with no saved value: open the workbook and save it again",
};

export function errorCell(text: string): FaultyCell {
  return { kind: "fault", fault: `shows the error ${text.slice(0, 20)}` };
}

export function checkSheetCount(count: number): void {
  if (count > SHEETS_MAX) throw new SetoffError(`it has more than ${SHEETS_MAX} sheets`, { code: "limit_exceeded" });
}

export function checkRowSize(position: number, column: number, characters: number): void {
  if (column >= 0 && column < COLUMNS_MAX && characters <= LINE_CHARACTERS_MAX) return;
  throw new SetoffError(`row ${position} has over ${COLUMNS_MAX} columns or ${LINE_CHARACTERS_MAX} characters`, {
    code: "limit_exceeded",
  });
}
