/** A line of text or a cell of a workbook, used or not. */
export const LINE_CHARACTERS_MAX = 2 ** 20;
/** Lines that one row may run over inside quotes. */
export const LINES_PER_ROW_MAX = 200;
/** Rows searched for the header, blank ones not counted. */
export const TITLE_ROWS_MAX = 100;
/** As many as a spreadsheet has. */
export const COLUMNS_MAX = 16_384;
export const JSON_DEPTH_MAX = 8;
/** A workbook's distinct texts, which are held in memory while its rows stream. */
export const SHARED_STRINGS_MAX = 5_000_000;
export const SHARED_CHARACTERS_MAX = 100_000_000;
export const SHEETS_MAX = 1000;
export const WORKBOOK_PARTS_MAX = 50_000;
export const CELL_FORMATS_MAX = 200_000;
/** Merged cells in an xlsx sheet; merged and repeated cells in an ods. */
export const MERGED_OR_REPEATED_MAX = 5_000_000;
