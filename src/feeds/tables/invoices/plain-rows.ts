import { canonicalCompanyId, isPlaceholderId } from "../../../domain/company-id.js";
import { DEFAULT_CURRENCY, isCurrency } from "../../../domain/currency.js";
import type { Document } from "../../../domain/document.js";
import { SetoffError } from "../../../domain/errors.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import type { TableAmount } from "../columns.js";
import { type GridRow, placeIn } from "../grid.js";
import type { RowReader } from "../row-reader.js";
import { minorUnits } from "../values/amount.js";
import type { INVOICE_COLUMNS, InvoiceLayout } from "./fields.js";

const FIELDS = ["id", "debtor", "creditor", "amount", "currency", "issue_date", "due_date"] as const;

/**
 * A short cut for the commonest input, a plain table's ordinary debts: the general way takes a fifth longer. It gives
 * null for any other row, and is itself null for a table that has more to it.
 */
export function plainRowReader(
  source: string,
  { table, fields }: RowReader<typeof INVOICE_COLUMNS>,
  options: InvoiceTableOptions,
): ((row: GridRow) => Document | null) | null {
  const { claims, byField, headers, isPlain, isConverted, needsCurrency } = table.layout as InvoiceLayout;
  const hasMore = claims.some(({ field, sign }) => sign !== null || !FIELDS.some((each) => each === field));
  const isFlagged = (options.receivablesOf ?? options.payablesOf ?? options.invoiceSign) !== undefined;
  if (!isPlain || isConverted || hasMore || isFlagged || headers.at(-1) === "") return null;
  const columns = FIELDS.map((name) => ({
    index: byField[name]?.index ?? -1,
    reader: fields.filter((field) => field.name === name)[0],
  }));
  const [id, debtor, creditor, amount, currency, issueDate, dueDate] = columns;
  const text = ({ index, reader }: (typeof columns)[number], { cells }: GridRow): string | null =>
    index < 0 ? null : (reader.read(cells[index], null, null) as string | null);

  function read(row: GridRow): Document | null {
    const sign = text(currency, row);
    if (sign === null && needsCurrency) return null;
    const money = amount.reader.read(row.cells[amount.index], sign, null) as TableAmount | null;
    const number = text(id, row);
    const buyer = canonicalCompanyId(text(debtor, row) ?? "");
    const seller = canonicalCompanyId(text(creditor, row) ?? "");
    if (money === null || money.mark !== undefined || number === null || (sign !== null && !isCurrency(sign)))
      return null;
    if (buyer === "" || seller === "" || buyer === seller || isPlaceholderId(buyer) || isPlaceholderId(seller))
      return null;
    const code = money.currency ?? DEFAULT_CURRENCY;
    const minor = minorUnits(money.decimal, code);
    if (minor <= 0n) return null;
    return {
      source,
      place: placeIn(table.grid, row.position),
      kind: "debt",
      number,
      issueDate: text(issueDate, row),
      dueDate: text(dueDate, row),
      currency: code,
      seller: { id: seller, name: null },
      buyer: { id: buyer, name: null },
      amount: minor,
      reason: null,
    };
  }

  return (row) => {
    if (
      row.keys !== undefined ||
      row.merged !== undefined ||
      row.cells.length !== headers.length ||
      table.grid.isEncodingGuessed()
    )
      return null;
    try {
      return read(row);
    } catch (error) {
      if (error instanceof SetoffError) return null;
      throw error;
    }
  };
}
