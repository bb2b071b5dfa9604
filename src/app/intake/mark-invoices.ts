import { canonicalCompanyId } from "../../domain/company-id.js";
import { UsageError } from "../../domain/errors.js";
import type { InvoiceMarking, MarkedInvoice } from "../../domain/invoice-status.js";
import { optionName } from "../../domain/option-name.js";
import { markInvoices } from "../../ledger/invoices/mark-invoices.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

const ACTIONS = { disputed: "dispute", cancelled: "cancel", open: "reopen" };

export async function mark(context: Context, marking: InvoiceMarking): Promise<MarkedInvoice[]> {
  const notAnId = marking.invoices.find((name) => marking.byId && !/^\d{1,10}$/.test(name));
  if (notAnId !== undefined)
    throw new UsageError(`with ${optionName("id")}, ${JSON.stringify(notAnId)} must be a ledger id`);
  const creditor = marking.creditor === null ? null : canonicalCompanyId(marking.creditor);
  const action = ACTIONS[marking.mark ?? "open"];
  return change(context, { action, touchesInvoices: true }, (change) => markInvoices(change, { ...marking, creditor }));
}
