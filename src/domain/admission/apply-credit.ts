import type { InvoiceReference } from "../document.js";
import { mayShareYear } from "./invoice-key.js";

export interface Balance {
  /** What is not yet paid, credited or settled. Applying a credit lowers it. */
  remaining: bigint;
}

export interface Application<Invoice> {
  readonly invoice: Invoice;
  readonly amount: bigint;
}

/**
 * Takes a credit off the invoices it names, in the order it names them. `numbered` gives the invoices of a number
 * between the credit's own parties in its currency; a reference that fits several of them names none.
 */
export function applyCredit<Invoice extends Balance & { readonly issueDate: string | null }>(
  credit: Balance,
  references: readonly InvoiceReference[],
  numbered: (number: string) => readonly Invoice[],
): Application<Invoice>[] {
  const applications: Application<Invoice>[] = [];
  for (const reference of references) {
    const named = numbered(reference.number).filter(({ issueDate }) => mayShareYear(issueDate, reference.issueDate));
    if (named.length !== 1) continue;
    const [invoice] = named;
    let amount = credit.remaining;
    if (amount > invoice.remaining) amount = invoice.remaining;
    if (amount === 0n) continue;
    invoice.remaining -= amount;
    credit.remaining -= amount;
    applications.push({ invoice, amount });
  }
  return applications;
}
