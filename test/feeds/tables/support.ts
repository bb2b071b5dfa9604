import { formatAmount } from "../../../src/domain/money.js";
import { readInvoiceTable } from "../../../src/feeds/tables/invoices/invoice-table.js";
import { bufferSource } from "../../../src/feeds/tables/source.js";

export const HEADER = "id,debtor,creditor,amount";

export async function documentsOf(table, options = {}) {
  const source = table.open ? table : bufferSource("table", Buffer.from(table));
  const documents = [];
  for await (const batch of readInvoiceTable(source, options)) documents.push(...batch);
  return documents;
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
