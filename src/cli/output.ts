import type { Command } from "commander";
import type { ListPage } from "../domain/paging.js";
import type { OutputOf } from "../operations/invoke.js";
import type { Operation } from "../operations/operation.js";
import type { TableReadingJson } from "../operations/views/table-readings.js";
import { withFlags } from "./flag-names.js";
import { readingLines } from "./text/table-readings.js";

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;
export const EXIT_INPUT_REJECTED = 3;

let isResultPrinted = false;

/** What every operation may add to its output. */
type Remarked = Pick<OutputOf<Operation>, "tables" | "dry_run" | "needs_approval">;

/** Prints a command's result: `json` under --json, otherwise the text for people. */
export function printResult(command: Command, json: object | null, text: () => string): void {
  const { tables = [], dry_run, needs_approval } = (json ?? {}) as Remarked;
  const asJson = command.optsWithGlobals().json === true;
  // Where the JSON says how the tables were read, only the warnings are repeated.
  tellOfTables(tables.filter(({ warnings }) => !asJson || warnings.length > 0));
  const remarks = [
    dry_run && "This was a dry run: nothing was stored.",
    needs_approval && "For real, it would wait for a second operator's approval.",
  ];
  writeResult(`${asJson ? JSON.stringify(json, null, 2) : [text(), ...remarks.filter(Boolean)].join("\n")}\n`);
}

/** Says on stderr how tables were read. */
export function tellOfTables(tables: readonly TableReadingJson[]): void {
  for (const line of readingLines(tables)) process.stderr.write(`${printable(line)}\n`);
}

/** Prints a page of a list as a table, with a column for each title, and says how to get the next. */
export function printList<Item>(
  command: Command,
  page: ListPage<Item>,
  columns: Readonly<Record<string, (item: Item) => string | number | null>>,
  ifEmpty: string,
  json: object = page,
): void {
  printResult(command, json, () => {
    const rows = page.items.map((item) => Object.values(columns).map((cell) => String(cell(item) ?? "")));
    const more = page.next_cursor === null ? "" : `\nFor more, add: --cursor ${page.next_cursor}`;
    return rows.length === 0 ? ifEmpty : formatTable(Object.keys(columns), rows) + more;
  });
}

/** Writes a result or a part of one. False when stdout wants to drain first. */
export function writeResult(text: string): boolean {
  isResultPrinted = true;
  return process.stdout.write(withFlags(text));
}

export function beginResult(): void {
  isResultPrinted = false;
}

export function hasPrintedResult(): boolean {
  return isResultPrinted;
}

/** Text for a terminal: options are spelled as flags, and control and direction characters are shown, not obeyed. */
export function printable(text: string): string {
  return withFlags(text).replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const NUMERIC_CELL = /^(?:[-+]?[\d,]+(?:\.\d+)?(?:%| s| [A-Z]{3})?|-|∞)?$/;

/** Aligned columns under a header; a column of numbers is aligned right. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, column) => lines.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const numeric = header.map((_, column) => rows.every((row) => NUMERIC_CELL.test(row[column])));
  const pad = (cell: string, column: number): string =>
    numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return lines.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** A line for each field that has a value. */
export function fieldsText(record: object): string {
  const fields = Object.entries(record).filter(([, value]) => value !== null);
  const width = Math.max(...fields.map(([name]) => name.length));
  const line = ([name, value]: [string, unknown]): string =>
    `${name.replaceAll("_", " ").padEnd(width)}  ${typeof value === "object" ? JSON.stringify(value) : value}`;
  return fields.map(line).map(printable).join("\n");
}

export function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}

/** The closing section of a command's --help. */
export function examples(...commandLines: string[]): string {
  return `\nExamples:\n${commandLines.map((line) => `  ${line}`).join("\n")}`;
}
