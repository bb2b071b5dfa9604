import { applyCredit } from "../../../domain/admission/apply-credit.js";
import { locate, mayShareYear } from "../../../domain/admission/invoice-key.js";
import { formatAmount } from "../../../domain/money.js";
import { type Entry, issuedAs, recordIssued } from "./entry.js";
import type { NoteBook } from "./note-book.js";

/** The entries that are first with their key. The book hears of every entry. */
export function admitEntries(entries: readonly Entry[], book: NoteBook): Entry[] {
  const admitted: Entry[] = [];
  const repeats: Entry[] = [];
  for (const entry of entries) {
    if (rivalsOf(entry).length > 0) {
      repeats.push(entry);
      continue;
    }
    recordIssued(entry);
    admitted.push(entry);
    book.count("added");
    if (entry.warning) book.note(entry, "warning", entry.warning);
  }
  for (const entry of repeats) judgeRepeat(entry, book);
  return admitted;
}

function rivalsOf({ seller, number, amount, issueDate }: Entry): Entry[] {
  return issuedAs(seller, number).filter(
    (rival) => Math.sign(rival.amount) === Math.sign(amount) && mayShareYear(rival.issueDate, issueDate),
  );
}

function judgeRepeat(entry: Entry, book: NoteBook): void {
  const rivals = rivalsOf(entry);
  const [first] = rivals;
  if (rivals.some((rival) => isAlike(rival, entry) && rival.amount === entry.amount)) book.count("duplicate");
  else book.note(entry, "conflict", conflictReason(first));
}

function conflictReason(rival: Entry): string {
  const amount = `${formatAmount(BigInt(Math.abs(rival.amount)), rival.currency)} ${rival.currency}`;
  return `the seller already has this number, for ${amount} to ${rival.buyer.id} (${locate(rival)})`;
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
