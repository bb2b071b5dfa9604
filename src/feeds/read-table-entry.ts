import { type Document, emptyDocument } from "../domain/document.js";
import type { Entry } from "./containers/entry.js";

const INVOICE_EXTENSION = /\.(?:xml|p7m|pdf|zip|gz|csv|tsv|xlsx?|ods|jsonl?|ndjson|7z|rar|tar|tgz|bz2|xz|eml|msg)$/i;

/** A file that is no invoice is a mistake if it was asked for by name, or if its name says that it might hold one. */
export function notAnInvoice({ source, found }: Entry, what: string): Document {
  if (found && !INVOICE_EXTENSION.test(source)) return emptyDocument(source, "no-debt", `not an invoice: ${what}`);
  return emptyDocument(
    source,
    "error",
    `it is ${what}, not an invoice, table or archive in a format that setoff reads`,
  );
}
