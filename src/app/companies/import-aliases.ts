import { nameKey } from "../../domain/admission/aliases.js";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { AliasRow } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { Columns, TableSource } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { rejectRows } from "../../ledger/admission/admit-documents.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import { storeAliases } from "../../ledger/companies/import-aliases.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "../read-rows.js";
import { COMPANY_COLUMN, readRows } from "../read-rows.js";

const COLUMNS = {
  alias: { type: "id", required: true, headers: phrases("import.alias") },
  company: COMPANY_COLUMN,
} as const satisfies Columns;

export interface AliasImport {
  readonly aliases: BatchSummary;
  /** The documents and invoices that were read again under the aliases, if any. */
  readonly released: BatchSummary | null;
}

export function readAliases(source: TableSource, options: TableOptions): Promise<ImportTable<AliasRow>> {
  return readRows(source, COLUMNS, options, ({ alias, company }) => ({
    code: canonicalCompanyId(alias),
    nameKey: nameKey(alias),
    company: canonicalCompanyId(company),
  }));
}

export function importAliases(
  context: Context,
  { label, rows, rejected }: ImportTable<AliasRow>,
): Promise<AliasImport> {
  return change(context, { action: "import aliases", touchesInvoices: true }, async (change) => {
    let released: BatchSummary | null = null;
    const aliases = await inBatch(change, "aliases", label, async (batch) => {
      await rejectRows(batch, rejected);
      released = await storeAliases(batch, rows);
    });
    return { aliases, released };
  });
}
