import { isUrgent, type Note } from "../domain/admission/batch-summary.js";
import { SetoffError } from "../domain/errors.js";
import { formatAmount } from "../domain/money.js";
import { spellOptions } from "../domain/option-name.js";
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
  const { networks, summary } = await networksOfDocuments(feeds.readDocuments(paths, options), () => {}).catch(
    (error: unknown) => {
      if (error instanceof SetoffError) error.message = inCamelCase(error.message);
      throw error;
    },
  );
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
    .map(({ source, place, reason }) => ({ source, place, reason: inCamelCase(reason) }));
  return { invoices, notTaken: conflict + held + rejected, problems };
}

/** Spells the options that a message names as `ReadOptions` does: ‹date_order dmy› is `dateOrder dmy`. */
function inCamelCase(message: string): string {
  return spellOptions(message, (field) => field.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()));
}
