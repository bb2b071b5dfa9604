import type { Located, RejectedRow } from "../domain/admission/import-rows.js";
import { faultInIdentifier } from "../domain/admission/screen-document.js";
import { SetoffError } from "../domain/errors.js";
import type { TableOptions } from "../domain/table-options.js";
import type { TableReading } from "../domain/table-reading.js";
import { companyHeaders } from "../feeds/tables/header-names.js";
import { type Columns, readTable, type TableSource, type Values } from "../feeds/tables/read-table.js";
import { phrases } from "../feeds/tables/vocabulary/vocabulary.js";

export const COMPANY_COLUMN = {
  type: "id",
  required: true,
  headers: [
    "company id",
    ["vat", "vat id", "vat number", "partita iva", "tva", "ust id"],
    "id",
    "code",
    ...phrases("part.tax_id", "import.company"),
    ...companyHeaders(phrases("import.company")).slice(0, 3),
  ],
} as const;

/** A table that has been read, ready to import. */
export interface ImportTable<Row> {
  /** What `setoff.batches` calls it. */
  readonly label: string;
  readonly rows: (Row & Located)[];
  readonly rejected: RejectedRow[];
  /** One for each sheet that was read. */
  readonly readings?: readonly TableReading[];
}

/** The whole table, read before the ledger is opened. `rowOf` rejects a row by throwing a SetoffError. */
export async function readRows<Of extends Columns, Row extends object>(
  source: TableSource,
  columns: Of,
  options: TableOptions,
  rowOf: (values: Values<Of>) => Row,
): Promise<ImportTable<Row & Located>> {
  const readings: TableReading[] = [];
  const read: ImportTable<Row & Located> = { label: source.name, rows: [], rejected: [], readings };
  for await (const batch of readTable(source, columns, options, (reading) => readings.push(reading))) {
    for (const row of batch) {
      const located = { source: source.name, place: row.place };
      try {
        if (row.error === undefined) read.rows.push({ ...rowOf(checked(row.values)), ...located });
        else if (!row.isAside) throw new SetoffError(row.error);
      } catch (error) {
        if (!(error instanceof SetoffError)) throw error;
        read.rejected.push({ ...located, reason: error.message });
      }
    }
  }
  return read;
}

function checked<Fields extends object>(values: Fields): Fields {
  for (const [field, value] of Object.entries(values)) {
    const fault = typeof value === "string" ? faultInIdentifier(field, value) : null;
    if (fault) throw new SetoffError(fault);
  }
  return values;
}
