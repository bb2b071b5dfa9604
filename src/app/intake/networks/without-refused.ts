import { SET_ASIDE_AS } from "../../../domain/admission/batch-summary.js";
import { mayShareYear } from "../../../domain/admission/invoice-key.js";
import { REFUSED, refusalIn, TOUCHES_REFUSED } from "../../../domain/admission/refusal.js";
import type { Document, Refusal } from "../../../domain/document.js";
import type { Entry } from "./entry.js";
import type { NoteBook } from "./note-book.js";

type Named = Pick<Document, "number" | "issueDate">;

/** The issue dates of refused invoices, by seller and number. */
class RefusedInvoices {
  readonly #dates = new Map<string, (string | null)[]>();

  add(seller: string, { number, issueDate }: Named): void {
    const key = `${seller}\0${number}`;
    this.#dates.set(key, [...(this.#dates.get(key) ?? []), issueDate]);
  }

  forget(seller: string, { number, issueDate }: Named): void {
    const key = `${seller}\0${number}`;
    const others = this.#dates.get(key)?.filter((date) => !mayShareYear(date, issueDate));
    if (others) this.#dates.set(key, others);
  }

  has(seller: string, { number, issueDate }: Named): boolean {
    return this.#dates.get(`${seller}\0${number}`)?.some((date) => mayShareYear(date, issueDate)) ?? false;
  }
}

/** The entries that no refusal touches. The rest, and the documents that are no debts, go into the book. */
export function withoutRefused(entries: Entry[], others: readonly Document[], book: NoteBook): Entry[] {
  const refusals = new Set(others.flatMap((other) => refusalIn(other) ?? []).map(refusalKey));
  const isRefused = ({ transmission, number }: Entry | Document): boolean =>
    transmission !== undefined &&
    [number, null].some((which) => refusals.has(refusalKey({ transmission, number: which })));
  const refused = new RefusedInvoices();
  for (const other of others) {
    const overruled = other.kind === "held" && isRefused(other);
    if ((other.refused || overruled) && other.seller?.id) refused.add(other.seller.id, other);
    if (overruled) book.note(other, "no-debt", REFUSED);
    else book.note(other, SET_ASIDE_AS[other.kind as keyof typeof SET_ASIDE_AS], other.reason ?? "");
  }
  if (refusals.size === 0 && !others.some((other) => other.refused)) return entries;
  const accepted = entries.filter((entry) => {
    if (!isRefused(entry)) return true;
    refused.add(entry.seller.id, entry);
    book.note(entry, "no-debt", REFUSED);
    return false;
  });
  return withoutDoubtful(accepted, refused, book);
}

function withoutDoubtful(entries: Entry[], refused: RefusedInvoices, book: NoteBook): Entry[] {
  for (const sentAgain of entries) if (sentAgain.transmission) refused.forget(sentAgain.seller.id, sentAgain);
  return entries.filter((entry) => {
    const doubtful = [entry, ...(entry.corrects ?? [])].some((named) => refused.has(entry.seller.id, named));
    if (doubtful) book.note(entry, "held", TOUCHES_REFUSED);
    return !doubtful;
  });
}

function refusalKey({ transmission, number }: Refusal): string {
  return `${transmission}\0${number ?? ""}`;
}
