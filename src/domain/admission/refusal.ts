import type { Document } from "../document.js";
import { mayShareYear } from "./invoice-key.js";

/**
 * The exchange system's refusal of one file. The seller may send the invoice again under the same number and date,
 * but never under the same file name, so the name tells the refused invoice from its successor.
 */
export interface Refusal {
  readonly number: string;
  readonly issueDate: string | null;
  readonly fileName: string;
}

/** A debt of the refusal's own seller. */
type Suspect = Pick<Document, "source" | "place" | "number" | "issueDate" | "corrects">;

export interface Verdict {
  readonly outcome: "no-debt" | "held";
  readonly reason: string;
}

export const REFUSED = "the exchange system refused it";
const TABLE_ROW = /\b(?:line|row) \d+$/;

export function fileNameOf(source: string): string {
  return source.slice(source.search(/[^/\\]*$/)).replace(/(?:\.p7m|\.gz)+$/i, "");
}

export function refusalIn({ refused, seller, number, issueDate, source }: Document): Refusal | null {
  return refused && seller?.id && number ? { number, issueDate, fileName: fileNameOf(source) } : null;
}

/** Null when the refusal has no bearing on the debt. */
export function judgeByRefusal(suspect: Suspect, refusal: Refusal): Verdict | null {
  const names = ({ number, issueDate }: Pick<Document, "number" | "issueDate">): boolean =>
    number === refusal.number && mayShareYear(issueDate, refusal.issueDate);
  if (names(suspect) && fileNameOf(suspect.source) === refusal.fileName) return { outcome: "no-debt", reason: REFUSED };
  // A table row does not say which sending it stands for, and a credit on a refused invoice is no debt the other way.
  const inDoubt = (names(suspect) && TABLE_ROW.test(suspect.place ?? "")) || suspect.corrects?.some(names);
  if (!inDoubt) return null;
  const reason = `the exchange system refused invoice ${refusal.number}; release this if that invoice was sent again`;
  return { outcome: "held", reason };
}
