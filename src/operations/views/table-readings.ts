import { z } from "../../app/zod.js";
import type { TableListener } from "../../domain/table-reading.js";
import { amount, flag, type JsonOf, maybeText, text } from "../fields.js";

const totals = z.record(text, amount);

export const TABLE_READING = z
  .object({
    source: text,
    sheet: maybeText,
    columns: z.record(text, text).describe("For each field, the header of its column."),
    ignored: z.array(text),
    totals: totals.optional(),
    printed_total: z.object({ totals, agrees: flag }).optional(),
    warnings: z.array(text),
  })
  .meta({ id: "TableReading", description: "How a table was read." });

export type TableReadingJson = JsonOf<typeof TABLE_READING>;

const TABLES_KEPT_MAX = 1000;

/** Keeps how tables were read, for the output: the first thousand, and every later one that has a warning. */
export class TableLog {
  readonly tables: TableReadingJson[] = [];

  readonly listener: TableListener = ({ source, sheet, columns, ignored, totals, printedTotal, warnings = [] }) => {
    if (this.tables.length >= TABLES_KEPT_MAX && warnings.length === 0) return;
    this.tables.push({ source, sheet, columns, ignored, totals, printed_total: printedTotal, warnings });
  };

  addedTo<Output extends object>(output: Output): Output & { tables?: TableReadingJson[] } {
    return this.tables.length > 0 ? { ...output, tables: this.tables } : output;
  }
}
