import { isUrgent, type Note } from "../domain/admission/batch-summary.js";
import { formatAmount } from "../domain/money.js";
import type { ReadOptions } from "../domain/read-options.js";
import type { Invoice } from "./invoice.js";

export interface OpenInvoices {
  readonly invoices: Invoice[];
  /** How many documents were held, in conflict or rejected. */
  readonly notTaken: number;
  /** The first thousand of those, each with its reason. */
  readonly problems: Pick<Note, "source" | "place" | "reason">[];
}

/** The open debts in files, folders and archives of any supported format, with duplicates and credit notes applied. */
export async function readDocuments(paths: readonly string[], options: ReadOptions = {}): Promise<OpenInvoices> {
  // Loaded here so that a program that only solves does not load the file formats.
  const feeds = await import("../feeds/read-documents.js");
  const { networksOfDocuments } = await import("../app/intake/networks-of-documents.js");
  const { networks, summary } = await networksOfDocuments(feeds.readDocuments(paths, options), () => {});
  const invoices = networks.flatMap(({ currency, network, invoiceNumbers, companyIds }) =>
    invoiceNumbers.map((id, invoice) => ({
      id,
      debtor: companyIds[network.debtor[invoice]],
      creditor: companyIds[network.creditor[invoice]],
      amount: formatAmount(BigInt(network.amount[invoice]), currency),
      currency,
    })),
  );
  const { conflict, held, rejected } = summary.counts;
  const problems = summary.notes
    .filter(({ outcome }) => isUrgent(outcome))
    .map(({ source, place, reason }) => ({ source, place, reason }));
  return { invoices, notTaken: conflict + held + rejected, problems };
}
