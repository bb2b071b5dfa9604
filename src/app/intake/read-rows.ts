import type { Located, RejectedRow } from "../../domain/admission/import-rows.js";
import { faultInIdentifier } from "../../domain/admission/screen-document.js";
import { SetoffError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import { type Columns, fileSource, readTable, type Values } from "../../feeds/tables/read-table.js";

export const COMPANY_COLUMN = {
  type: "id",
  required: true,
  headers: ["company id", ["vat", "vat id", "vat number", "partita iva", "tva", "ust id"], "id", "code"],
} as const;

/** A table to import. */
export interface ImportFile {
  readonly path: string;
  readonly options: TableOptions;
}

export interface ReadRows<Row> {
  readonly rows: (Row & Located)[];
  readonly rejected: RejectedRow[];
}

/** The whole table, read before the ledger is touched. `rowOf` rejects a row by throwing a SetoffError. */
export async function readRows<Of extends Columns, Row extends object>(
  { path, options }: ImportFile,
  columns: Of,
  rowOf: (values: Values<Of>) => Row,
): Promise<ReadRows<Row>> {
  const read: ReadRows<Row> = { rows: [], rejected: [] };
  for await (const batch of readTable(fileSource(path), columns, options)) {
    for (const row of batch) {
      const located = { source: path, place: row.place };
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
