import { withFlags } from "../../../src/cli/flag-names.js";
import { formatAmount } from "../../../src/domain/money.js";
import { readInvoiceTable } from "../../../src/feeds/tables/invoices/invoice-table.js";
import { bufferSource } from "../../../src/feeds/tables/source.js";

export const HEADER = "id,debtor,creditor,amount";

/** With its options spelled as on the command line. */
function spelled({ reason, warnings, ...document }) {
  return { ...document, reason: reason && withFlags(reason), ...(warnings && { warnings: warnings.map(withFlags) }) };
}

export async function documentsOf(table, options = {}) {
  const source = table.open ? table : bufferSource("table", Buffer.from(table));
  const documents = [];
  for await (const batch of readInvoiceTable(source, options)) documents.push(...batch);
  return documents.map(spelled);
}

/** One line of text for each document. */
export async function read(table, options = {}) {
  return (await documentsOf(table, options)).map((document) => {
    const { kind, number, buyer, seller, amount, currency, issueDate, dueDate, place, reason } = document;
    if (amount === null) return `${kind} at ${place}: ${reason}`;
    const terms = [formatAmount(amount, currency), currency, issueDate, dueDate].filter(Boolean);
    return `${kind} ${number}: ${buyer.id} > ${seller.id} ${terms.join(" ")}`;
  });
}

/** Each invoice as `kind number buyer>seller amount currency`, with the reason of one that is held or unreadable. */
export async function owed(lines, options = {}) {
  const documents = await documentsOf([lines].flat().join("\n"), options);
  return documents
    .filter(({ kind, number }) => kind === "error" || number !== null)
    .map(({ kind, number, buyer, seller, amount, currency, reason }) => {
      if (kind === "error") return `error: ${reason}`;
      const money = amount === null ? "-" : `${formatAmount(amount, currency)} ${currency}`;
      return `${kind} ${number} ${buyer.id}>${seller.id} ${money}${kind === "held" ? `: ${reason}` : ""}`;
    });
}

export async function readingOf(lines, options = {}) {
  const readings = [];
  const source = bufferSource("table", Buffer.from(lines.join("\n")));
  for await (const _ of readInvoiceTable(source, options, (reading) => readings.push(reading)));
  return readings[0];
}
