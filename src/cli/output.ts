import type { Command } from "commander";
import { withFlags } from "./flag-names.js";
import { hasWarnings, readingJson, readingLines, tableReadings } from "./table-readings.js";

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;
export const EXIT_INPUT_REJECTED = 3;

let isResultPrinted = false;

/** Prints a command's result: `json` under --json, otherwise the text for people. */
export function printResult(command: Command, json: unknown, text: () => string): void {
  const dryRun = isDryRun(command);
  const tables = tableReadings(command).map(readingJson);
  const extras = { ...(tables.length > 0 && !Array.isArray(json) && { tables }), ...(dryRun && { dry_run: true }) };
  tellOfTables(command, command.optsWithGlobals().json && "tables" in extras);
  const output = command.optsWithGlobals().json
    ? JSON.stringify(Object.keys(extras).length > 0 ? { ...(json as object), ...extras } : json, null, 2)
    : `${text()}${dryRun ? "\nThis was a dry run: nothing was stored." : ""}`;
  writeResult(`${output}\n`);
}

/** Says on stderr how the command's tables were read. Where its JSON has that, only the warnings are repeated. */
export function tellOfTables(command: Command, isInJson = false): void {
  const readings = tableReadings(command).filter((reading) => !isInJson || hasWarnings(reading));
  for (const line of readingLines(readings)) process.stderr.write(`${printable(line)}\n`);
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

export function isDryRun(command: Command): boolean {
  return command.opts().dryRun === true;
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

/** The closing section of a command's --help. */
export function examples(...commandLines: string[]): string {
  return `\nExamples:\n${commandLines.map((line) => `  ${line}`).join("\n")}`;
}
