import { type Document, emptyDocument } from "../domain/document.js";
import type { ReadOptions } from "../domain/read-options.js";
import type { Content } from "./containers/content.js";
import type { InputFile } from "./containers/input-file.js";
import { UnpackingBudget } from "./containers/unpacking-budget.js";
import { zipMembers } from "./containers/zip.js";
import { looksLikeTable } from "./tables/sniff.js";

const SNIFF_BYTES = 2 ** 16;
const TABLE_EXTENSION = /\.(?:csv|tsv|xlsx?|ods|jsonl?|ndjson)(?:\.gz)?$/i;
const INVOICE_EXTENSION = /\.(?:xml|xsig|p7m|pdf|zip|gz|csv|tsv|xls[xb]?|ods|7z|rar|tar|tgz|bz2|xz|eml|msg)$/i;
const OFFICE_MEMBERS = ["[Content_Types].xml", "manifest.rdf"];
const XLSX_MEMBER = /^\/?xl[/\\]workbook\d*\.xml$/i;
const ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet";

/** A file that is no invoice is a mistake if it was asked for by name, or if its name says that it might hold one. */
export function notAnInvoice({ source, found }: InputFile, what: string): Document {
  if (found && !INVOICE_EXTENSION.test(source)) return emptyDocument(source, "no-debt", `not an invoice: ${what}`);
  return emptyDocument(source, "error", `it is ${what}, and no invoice can be read from it`);
}

/** Office files are zips too. Null for an ordinary archive. */
export async function officeKind(zip: Content): Promise<"workbook" | "other" | null> {
  let kind: "other" | null = null;
  for await (const member of zipMembers(zip, "", new UnpackingBudget(zip.size))) {
    const name = member.source.slice("!/".length);
    if (XLSX_MEMBER.test(name) || (name === "mimetype" && (await isOdsType(member)))) return "workbook";
    if (OFFICE_MEMBERS.includes(name)) kind = "other";
  }
  return kind;
}

async function isOdsType(member: InputFile): Promise<boolean> {
  const content = await member.open();
  const type = content.slice(0, ODS_TYPE.length).toString();
  content.release();
  return type === ODS_TYPE;
}

/** For a file with no signature of its own. What was meant as a table gets the table reader's precise complaint. */
export function isMeantAsTable({ source, found }: InputFile, content: Content, options: ReadOptions): boolean {
  if (TABLE_EXTENSION.test(source) || (!found && !/\.(?:xml|p7m|pdf|zip)$/i.test(source))) return true;
  return looksLikeTable(content.slice(0, SNIFF_BYTES), options);
}
