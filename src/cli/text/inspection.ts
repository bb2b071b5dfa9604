import { once } from "node:events";
import type { Document, DocumentKind, Party } from "../../domain/document.js";
import { displayAmount, formatAmount } from "../../domain/money.js";
import { formatTable, printable, writeResult } from "../output.js";

const HEADER = ["Kind", "Number", "Issued", "Due", "Seller", "Buyer", "Amount", "Source"];

export type KindCounts = Record<DocumentKind, number>;

/** Prints documents as they come, since there may be millions, and counts them. */
export async function printDocuments(batches: AsyncIterable<Document[]>, asJson: boolean): Promise<KindCounts> {
  const counts: KindCounts = { debt: 0, credit: 0, "no-debt": 0, held: 0, error: 0 };
  let isFirst = true;
  for await (const documents of batches) {
    for (const { kind } of documents) counts[kind]++;
    const entries = (): string =>
      documents.map((document) => `  ${JSON.stringify(documentJson(document))}`).join(",\n");
    await write(asJson ? `${isFirst ? "[" : ","}\n${entries()}` : `${documentsText(documents)}\n\n`);
    isFirst = false;
    if (!process.stdout.writable) return counts;
  }
  await write(asJson ? `${isFirst ? "[" : "\n"}]\n` : `${countsText(counts)}\n`);
  return counts;
}

async function write(text: string): Promise<void> {
  // An error here is a closed pipe, which the program's own listener judges.
  if (!writeResult(text) && process.stdout.writable) await once(process.stdout, "drain").catch(() => {});
}

function documentJson(document: Document): object {
  const { source, place, kind, number, issueDate, dueDate, currency, seller, buyer, amount, reason } = document;
  const { originalAmount, reportedBy } = document;
  return {
    source,
    place,
    kind,
    number,
    issue_date: issueDate,
    due_date: dueDate,
    currency,
    seller: seller?.id ?? null,
    buyer: buyer?.id ?? null,
    amount: amount === null || currency === null ? null : formatAmount(amount, currency),
    original_amount: originalAmount && currency ? formatAmount(originalAmount, currency) : undefined,
    reported_by: reportedBy,
    reason,
    warnings: document.warnings ?? [],
  };
}

/** A table with each document's reason and warnings under its row. */
function documentsText(documents: readonly Document[]): string {
  const [header, ...rows] = formatTable(HEADER, documents.map(rowOf)).split("\n");
  const lines = documents.flatMap(({ reason, warnings = [] }, index) => {
    const notes = [...(reason === null ? [] : [reason]), ...warnings.map((warning) => `warning: ${warning}`)];
    return [rows[index], ...notes.map((note) => `    ${printable(note)}`)];
  });
  return [header, ...lines].join("\n");
}

function rowOf({
  kind,
  number,
  issueDate,
  dueDate,
  seller,
  buyer,
  amount,
  currency,
  source,
  place,
}: Document): string[] {
  const party = (who: Party | null): string | null => who?.id ?? (who?.name ? JSON.stringify(who.name) : null);
  const owed = amount === null || currency === null ? null : displayAmount(amount, currency);
  const where = place === null ? source : `${source}, ${place}`;
  return [kind, number, issueDate, dueDate, party(seller), party(buyer), owed, where].map((cell) => cell ?? "-");
}

function countsText(counts: KindCounts): string {
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  const kinds = Object.entries(counts).map(([kind, count]) => `${count.toLocaleString("en")} ${kind}`);
  return `${total.toLocaleString("en")} ${total === 1 ? "document" : "documents"}: ${kinds.join(", ")}`;
}
