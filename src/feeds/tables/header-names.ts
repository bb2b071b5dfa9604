// Ranked headers for the columns of the tables that are imported: companies, limits, aliases, payments, repayments.
import { phrases } from "./vocabulary/vocabulary.js";

/** Each noun with each qualifier, on either side: `customer id`, `id cliente`. */
function qualified(nouns: readonly string[], qualifiers: readonly string[]): string[] {
  return nouns.flatMap((noun) => qualifiers.flatMap((word) => [`${noun} ${word}`, `${word} ${noun}`]));
}

export function invoiceNumberHeaders(): string[][] {
  const [invoice, document, number] = ["noun.invoice", "noun.document", "part.number"].map((list) => phrases(list));
  return [
    qualified(invoice, number),
    qualified(document, number),
    [...qualified(invoice, ["id"]), ...invoice],
    phrases("id.number"),
    ["id", ...qualified(document, ["id"])],
    phrases("id.reference"),
    phrases("id.short"),
  ];
}

/** A VAT number names a company in everyone's books, so it outranks a code, which outranks a name. */
export function companyHeaders(nouns: readonly string[]): string[][] {
  return [
    qualified(nouns, phrases("part.tax_id")),
    qualified(nouns, phrases("part.tax_code")),
    qualified(nouns, phrases("part.code", "part.number")),
    [...nouns],
    qualified(nouns, phrases("part.name")),
  ];
}

export const CURRENCY_HEADERS = [phrases("currency"), phrases("currency.document"), phrases("currency.other")];
