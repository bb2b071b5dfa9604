import type { Debt } from "../../../domain/admission/screen-document.js";
import type { InvoiceReference } from "../../../domain/document.js";

/** One for each company id, so that a million entries share their parties. */
export interface Company {
  readonly id: string;
  /** Its admitted documents as a seller, by number: the newest of each number, which links to the others. */
  issued: Map<string, Entry> | null;
}

/** A debt or credit, cut down to what the rules need. */
export interface Entry {
  readonly source: string;
  readonly place: string | null;
  readonly number: string;
  readonly issueDate: string | null;
  readonly dueDate: string | null;
  readonly currency: string;
  readonly seller: Company;
  readonly buyer: Company;
  /** Whole minor units below 2^53, negative for a credit. */
  readonly amount: number;
  readonly corrects: readonly InvoiceReference[] | undefined;
  readonly transmission: string | undefined;
  readonly warning: string | undefined;
  sameNumber: Entry | undefined;
}

export function entryMaker(): (debt: Debt) => Entry {
  const companies = new Map<string, Company>();
  const companyOf = (id: string): Company => {
    let company = companies.get(id);
    if (!company) {
      company = { id, issued: null };
      companies.set(id, company);
    }
    return company;
  };
  return (debt) => ({
    source: debt.source,
    place: debt.place,
    number: debt.number,
    issueDate: debt.issueDate,
    dueDate: debt.dueDate,
    currency: debt.currency,
    seller: companyOf(debt.seller.id),
    buyer: companyOf(debt.buyer.id),
    amount: Number(debt.amount),
    corrects: debt.amount < 0n && debt.corrects?.length ? debt.corrects : undefined,
    transmission: debt.transmission,
    warning: debt.warnings?.join("; "),
    sameNumber: undefined,
  });
}

/** The seller's admitted invoices and credits of that number, oldest first. */
export function issuedAs(seller: Company, number: string): Entry[] {
  const entries: Entry[] = [];
  for (let entry = seller.issued?.get(number); entry; entry = entry.sameNumber) entries.unshift(entry);
  return entries;
}

export function recordIssued(entry: Entry): void {
  entry.seller.issued ??= new Map();
  entry.sameNumber = entry.seller.issued.get(entry.number);
  entry.seller.issued.set(entry.number, entry);
}
