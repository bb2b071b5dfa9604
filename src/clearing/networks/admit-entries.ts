import { applyCredit } from "../../domain/admission/apply-credit.js";
import { conflictReason, mayShareYear } from "../../domain/admission/invoice-key.js";
import { type Entry, issuedAs, recordIssued } from "./entry.js";
import type { NoteBook } from "./note-book.js";

/** Whether the entry is a new debt. Whatever it is, the book hears of it. */
export function admitEntry(entry: Entry, book: NoteBook): boolean {
  const rivals = issuedAs(entry.seller, entry.number).filter(
    (rival) => rival.amount < 0 === entry.amount < 0 && mayShareYear(rival.issueDate, entry.issueDate),
  );
  if (rivals.length === 0) {
    recordIssued(entry);
    book.count("added");
    if (entry.warning) book.note(entry, "warning", entry.warning);
    return true;
  }
  if (rivals.some((rival) => isAlike(rival, entry) && rival.amount === entry.amount)) {
    book.count("duplicate");
    return false;
  }
  const [rival] = rivals;
  book.note(
    entry,
    "conflict",
    conflictReason({ ...rival, amount: BigInt(Math.abs(rival.amount)), buyer: rival.buyer.id }),
  );
  return false;
}

function isAlike(entry: Entry, other: Entry): boolean {
  return entry.buyer === other.buyer && entry.currency === other.currency;
}

interface EntryBalance {
  readonly issueDate: string | null;
  remaining: bigint;
}

/** Applies the credits, and returns what is left open of any entry, in minor units. */
export function applyEntryCredits(admitted: readonly Entry[]): (entry: Entry) => number {
  const balances = new Map<Entry, EntryBalance>();
  const balanceOf = (entry: Entry): EntryBalance => {
    const balance = balances.get(entry) ?? { issueDate: entry.issueDate, remaining: BigInt(Math.abs(entry.amount)) };
    balances.set(entry, balance);
    return balance;
  };
  for (const credit of admitted) {
    if (!credit.corrects) continue;
    applyCredit(balanceOf(credit), credit.corrects, (number) =>
      issuedAs(credit.seller, number)
        .filter((invoice) => invoice.amount > 0 && isAlike(invoice, credit))
        .map(balanceOf),
    );
  }
  return (entry) => Number(balances.get(entry)?.remaining ?? Math.abs(entry.amount));
}
