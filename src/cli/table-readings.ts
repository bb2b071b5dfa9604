import type { Command } from "commander";
import { groupThousands } from "../domain/money.js";
import type { TableListener, TableReading, TotalsByCurrency } from "../domain/table-reading.js";

const TABLES_SHOWN_MAX = 10;
const TABLES_KEPT_MAX = 1000;
const IGNORED_SHOWN_MAX = 30;

const readingsOf = new WeakMap<Command, TableReading[]>();

/** Keeps how a command's tables were read, to be printed with its result. */
export function tableListener(command: Command): TableListener {
  const readings = readingsOf.get(command) ?? [];
  readingsOf.set(command, readings);
  return (reading) => {
    if (readings.length < TABLES_KEPT_MAX || hasWarnings(reading)) readings.push(reading);
  };
}

export function tableReadings(command: Command): readonly TableReading[] {
  return readingsOf.get(command) ?? [];
}

export function hasWarnings({ warnings = [] }: TableReading): boolean {
  return warnings.length > 0;
}

export function readingJson({ source, sheet, columns, ignored, totals, printedTotal, warnings }: TableReading): object {
  return { source, sheet, columns, ignored, totals, printed_total: printedTotal, warnings: warnings ?? [] };
}

/** A few lines for each table, those with warnings first. */
export function readingLines(readings: readonly TableReading[]): string[] {
  const shown = readings.toSorted((one, other) => Number(hasWarnings(other)) - Number(hasWarnings(one)));
  const more = readings.length - TABLES_SHOWN_MAX;
  return [
    ...shown.slice(0, TABLES_SHOWN_MAX).flatMap(linesOf),
    ...(more > 0 ? [`and ${more} or more other tables`] : []),
  ];
}

function linesOf({ source, sheet, columns, ignored, totals, printedTotal, warnings = [] }: TableReading): string[] {
  const used = Object.entries(columns).map(([field, header]) => (field === header ? field : `${field} = ${header}`));
  const more = ignored.length > IGNORED_SHOWN_MAX ? ` and ${ignored.length - IGNORED_SHOWN_MAX} more` : "";
  const printed =
    printedTotal && `${amounts(printedTotal.totals)}, which ${printedTotal.agrees ? "agrees" : "differs"}`;
  return [
    `${source}${sheet === null ? "" : `, sheet ${JSON.stringify(sheet)}`}: read ${used.join("; ")}`,
    ...(ignored.length > 0 ? [`  ignored: ${ignored.slice(0, IGNORED_SHOWN_MAX).join("; ")}${more}`] : []),
    ...(totals
      ? [`  owed in all: ${amounts(totals) || "nothing"}${printed ? `; the table prints ${printed}` : ""}`]
      : []),
    ...warnings.map((warning) => `  warning: ${warning}`),
  ];
}

function amounts(totals: TotalsByCurrency): string {
  return Object.entries(totals)
    .map(([currency, total]) => `${groupThousands(total)} ${currency}`)
    .join(", ");
}
