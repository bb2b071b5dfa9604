import { canonicalCompanyId } from "../../domain/company-id.js";
import { UsageError } from "../../domain/errors.js";
import type { InvoiceMarking, MarkedInvoice } from "../../domain/invoice-status.js";
import type { Progress } from "../../domain/progress.js";
import { markInvoices } from "../../ledger/invoices/mark-invoices.js";
import { withLedger } from "../../ledger/ledger.js";
import { changeStores } from "../change.js";
import type { StoreSettings } from "../settings.js";

export async function mark(
  settings: StoreSettings,
  marking: InvoiceMarking,
  progress: Progress,
): Promise<MarkedInvoice[]> {
  const notAnId = marking.invoices.find((name) => marking.byId && !/^\d{1,10}$/.test(name));
  if (notAnId !== undefined) throw new UsageError(`with --id, ${JSON.stringify(notAnId)} must be a ledger id`);
  const creditor = marking.creditor === null ? null : canonicalCompanyId(marking.creditor);
  return withLedger(settings, (ledger) =>
    changeStores(settings, ledger, progress, (change) => markInvoices(change, { ...marking, creditor })),
  );
}
