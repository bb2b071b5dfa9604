import { groupThousands } from "../../domain/money.js";
import type { TotalsByCurrency } from "../../domain/table-reading.js";
import type { TableReadingJson } from "../../operations/views/table-readings.js";

const TABLES_SHOWN_MAX = 10;
const IGNORED_SHOWN_MAX = 30;

function hasWarnings({ warnings }: TableReadingJson): boolean {
  return warnings.length > 0;
}

/** A few lines for each table, those with warnings first. */
export function readingLines(readings: readonly TableReadingJson[]): string[] {
  const shown = readings.toSorted((one, other) => Number(hasWarnings(other)) - Number(hasWarnings(one)));
  const more = readings.length - TABLES_SHOWN_MAX;
  return [
    ...shown.slice(0, TABLES_SHOWN_MAX).flatMap(linesOf),
    ...(more > 0 ? [`and ${more} or more other tables`] : []),
  ];
}

function linesOf({
  source,
  sheet,
  columns,
  ignored,
  totals,
  printed_total: printedTotal,
  warnings,
}: TableReadingJson): string[] {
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
