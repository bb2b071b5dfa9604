/** A line of text or a cell of a workbook, used or not. */
export const MAX_LINE_CHARACTERS = 2 ** 20;
/** Lines that one row may run over inside quotes. */
export const MAX_LINES_PER_ROW = 200;
/** Rows searched for the header, blank ones not counted. */
export const MAX_TITLE_ROWS = 100;
/** As many as a spreadsheet has. */
export const MAX_COLUMNS = 16_384;
export const MAX_JSON_DEPTH = 8;
/** A workbook's distinct texts, which are held in memory while its rows stream. */
export const MAX_SHARED_STRINGS = 5_000_000;
export const MAX_SHARED_CHARACTERS = 100_000_000;
export const MAX_SHEETS = 1000;
export const MAX_WORKBOOK_PARTS = 50_000;
export const MAX_CELL_FORMATS = 200_000;
