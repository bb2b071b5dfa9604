import type { BatchSummary } from "../../../domain/admission/batch-summary.js";
import { isDebt, screenDocument } from "../../../domain/admission/screen-document.js";
import type { Document } from "../../../domain/document.js";
import { SetoffError } from "../../../domain/errors.js";
import type { NamedNetwork } from "../../../domain/network.js";
import type { Progress } from "../../../domain/progress.js";
import { admitEntries, applyEntryCredits } from "./admit-entries.js";
import { type Company, type Entry, entryMaker } from "./entry.js";
import { NoteBook } from "./note-book.js";
import { withoutRefused } from "./without-refused.js";

export interface ReadNetworks {
  /** One for each currency with something open, in the order of their codes. */
  readonly networks: NamedNetwork[];
  readonly summary: BatchSummary;
}

/** What an empty ledger would hold open after ingesting the documents, worked out with no database. */
export async function networksOfDocuments(
  batches: AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>,
  progress: Progress,
): Promise<ReadNetworks> {
  const book = new NoteBook();
  const entries: Entry[] = [];
  const others: Document[] = [];
  const entryOf = entryMaker();
  for await (const batch of batches) {
    for (const document of batch.map(screenDocument)) {
      if (isDebt(document)) entries.push(entryOf(document));
      else others.push(document);
    }
    progress("Reading invoices", entries.length);
  }
  const admitted = admitEntries(withoutRefused(entries, others, book), book);
  const openAmountOf = applyEntryCredits(admitted);
  const open = admitted.filter((entry) => openAmountOf(entry) > 0);
  const networks = [...new Set(open.map(({ currency }) => currency))].sort().map((currency) => {
    const inCurrency = open.filter((entry) => entry.currency === currency);
    return networkOf(currency, inCurrency, openAmountOf);
  });
  return { networks, summary: book.summary() };
}

function networkOf(currency: string, entries: Entry[], openAmountOf: (entry: Entry) => number): NamedNetwork {
  const indices = new Map<Company, number>();
  const indexOf = (company: Company): number => indices.get(company) ?? indices.set(company, indices.size).size - 1;
  const debtor = new Int32Array(entries.length);
  const creditor = new Int32Array(entries.length);
  const amount = new Float64Array(entries.length);
  let total = 0;
  entries.forEach((entry, invoice) => {
    debtor[invoice] = indexOf(entry.amount > 0 ? entry.buyer : entry.seller);
    creditor[invoice] = indexOf(entry.amount > 0 ? entry.seller : entry.buyer);
    amount[invoice] = openAmountOf(entry);
    total += amount[invoice];
  });
  if (total > Number.MAX_SAFE_INTEGER) {
    throw new SetoffError(`the ${currency} invoices add up to 2^53 minor units or more, too much to clear exactly`);
  }
  return {
    currency,
    network: { companyCount: indices.size, debtor, creditor, amount },
    invoiceNumbers: entries.map(({ number }) => number),
    companyIds: Array.from(indices.keys(), ({ id }) => id),
    dueDates: entries.map(({ dueDate }) => dueDate),
  };
}
