import { nameKey } from "../../domain/admission/aliases.js";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import type { Progress } from "../../domain/progress.js";
import type { Columns } from "../../feeds/tables/read-table.js";
import { inBatch } from "../../ledger/batches.js";
import { followAliases } from "../../ledger/companies/follow-aliases.js";
import { importAliases } from "../../ledger/companies/import-aliases.js";
import { withRejectedRows } from "../../ledger/ingest/reject-rows.js";
import { withLedger } from "../../ledger/ledger.js";
import { changeStores } from "../change.js";
import { COMPANY_COLUMN, type ImportFile, readRows } from "../intake/read-rows.js";
import type { StoreSettings } from "../settings.js";

const COLUMNS = { alias: { type: "id", required: true }, company: COMPANY_COLUMN } as const satisfies Columns;

export interface AliasImport {
  readonly aliases: BatchSummary;
  /** The documents and invoices that were read again under the aliases, if any. */
  readonly released: BatchSummary | null;
}

export async function importAliasesFile(
  settings: StoreSettings,
  file: ImportFile,
  progress: Progress,
): Promise<AliasImport> {
  const { rows, rejected } = await readRows(file, COLUMNS, ({ alias, company }) => ({
    code: canonicalCompanyId(alias),
    nameKey: nameKey(alias),
    company: canonicalCompanyId(company),
  }));
  return withLedger(settings, (ledger) =>
    changeStores(settings, ledger, progress, async (change) => {
      const aliases = await inBatch(change, "aliases", file.path, async (batch) =>
        withRejectedRows(batch, await importAliases(batch, rows), rejected),
      );
      return { aliases, released: await followAliases(change, file.path) };
    }),
  );
}
