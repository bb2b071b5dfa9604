import { type Document, emptyDocument } from "../domain/document.js";
import type { ReadContext } from "../domain/read-options.js";
import { type Content, streamOf } from "./containers/content.js";
import type { InputFile } from "./containers/input-file.js";
import { memberNames } from "./containers/zip.js";
import { readInvoiceTable } from "./tables/invoices/invoice-table.js";
import { isWorkbook, looksLikeTable } from "./tables/sniff.js";

const SNIFF_BYTES = 2 ** 16;
const TABLE_EXTENSION = /\.(?:csv|tsv|xlsx?|jsonl?|ndjson)(?:\.gz)?$/i;
const INVOICE_EXTENSION = /\.(?:xml|p7m|pdf|zip|gz|csv|tsv|xls[xb]?|ods|7z|rar|tar|tgz|bz2|xz|eml|msg)$/i;
const OFFICE_MEMBERS = ["[Content_Types].xml", "manifest.rdf", "Configurations2/"];

/** A file that is no invoice is a mistake if it was asked for by name, or if its name says that it might hold one. */
export function notAnInvoice({ source, found }: InputFile, what: string): Document {
  if (found && !INVOICE_EXTENSION.test(source)) return emptyDocument(source, "no-debt", `not an invoice: ${what}`);
  return emptyDocument(source, "error", `it is ${what}, and no invoice can be read from it`);
}

/** Office files are zips too. Null for an ordinary archive. */
export async function officeKind(zip: Content): Promise<"workbook" | "other" | null> {
  let kind: "other" | null = null;
  for await (const name of memberNames(zip)) {
    if (isWorkbook([name])) return "workbook";
    if (OFFICE_MEMBERS.includes(name)) kind = "other";
  }
  return kind;
}

/** Reads a file with no signature of its own. What was meant as a table gets the table reader's precise complaint. */
export async function* readOther(entry: InputFile, content: Content, options: ReadContext): AsyncGenerator<Document[]> {
  if (content.size === 0) return yield [notAnInvoice(entry, "an empty file")];
  const isMeantAsTable =
    TABLE_EXTENSION.test(entry.source) || (!entry.found && !/\.(?:xml|p7m|pdf|zip)$/i.test(entry.source));
  if (isMeantAsTable || looksLikeTable(content.slice(0, SNIFF_BYTES), options))
    yield* readTableEntry(entry, content, options);
  else yield [notAnInvoice(entry, "a file of a kind that setoff does not know")];
}

export async function* readTableEntry(
  entry: InputFile,
  content: Content,
  options: ReadContext,
): AsyncGenerator<Document[]> {
  yield* readInvoiceTable({ name: entry.source, open: () => streamOf(content) }, options, options.onTable);
}
