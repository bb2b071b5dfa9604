import { DEFAULT_CURRENCY } from "../../../domain/currency.js";
import { optionName } from "../../../domain/option-name.js";
import type { TableOptions } from "../../../domain/table-options.js";
import { FIELD_CHARACTERS_MAX } from "../../limits.js";
import type { Cell, GridRow } from "../grid.js";
import { readAmount } from "../values/amount.js";
import { currenciesOf, currencyOfName, currencySign } from "../values/currency-sign.js";
import type { DraftLayout } from "./draft-layout.js";
import { type InvoiceLayout, type InvoiceValues, LEADING_AMOUNTS } from "./fields.js";
import { leadingAmount } from "./money.js";

export const BLANK_CURRENCY = `it names no currency, unlike other rows: fill it in or, if all such rows are in one currency, name that with ${optionName("currency")}`;

/**
 * A blank among currencies is most often a merged cell saved as CSV. It means the books' own currency only where the
 * books are known to write it so, or have amounts in their own currency apart, and no row names that currency.
 */
export function needsCurrency(draft: DraftLayout): boolean {
  const column = draft.best("currency");
  if (column === undefined) return false;
  const named = draft.cells(column).distinct;
  const hasOwnAmounts = draft.headed.some(({ basis }) => basis === "local" || basis === "document");
  if (!draft.habits.omitsOwnCurrency && !hasOwnAmounts) return named.length > 0;
  return named.some((text) => isDefault(currencySign(text) ?? currencyOfName(text) ?? ""));
}

/** Finds the rows that would fall back on the default currency in a table whose other rows name theirs. */
export class BlankCurrencies {
  /** Accountants put the sign on the first row and the total only: after `£100`, a bare `250` is no euros. */
  hasForeignSign = false;

  constructor(private readonly options: TableOptions) {}

  observe(rows: readonly GridRow[], { byField }: InvoiceLayout): void {
    const column = LEADING_AMOUNTS.map((field) => byField[field]).find(Boolean);
    if (this.hasForeignSign || column === undefined || byField.currency !== undefined) return;
    this.hasForeignSign = rows.some(({ cells }) => !isDefault(signIn(cells[column.index]) ?? DEFAULT_CURRENCY));
  }

  isBlank({ cells }: GridRow, values: InvoiceValues, layout: InvoiceLayout): boolean {
    if (values.currency !== null || this.options.currency !== undefined) return false;
    if (!layout.needsCurrency) {
      const lead = this.hasForeignSign ? leadingAmount(values) : null;
      return lead?.currency === null && !values.amount?.currency && Number(lead.decimal) !== 0;
    }
    // A cell's format is too often its whole column's to stand in for the currency column.
    return !LEADING_AMOUNTS.some((field) => {
      const column = layout.byField[field];
      return column && values[field]?.currency && (column.sign !== null || typeof cells[column.index] === "string");
    });
  }
}

function signIn(cell: Cell | undefined): string | null | undefined {
  if (typeof cell !== "string") return cell?.kind === "number" ? cell.format?.currencySign : null;
  if (!/[^\d., -]/.test(cell) || cell.length > FIELD_CHARACTERS_MAX) return null;
  return (readAmount(cell.trim(), "point") ?? readAmount(cell.trim(), "comma"))?.sign;
}

function isDefault(sign: string): boolean {
  return sign === DEFAULT_CURRENCY || currenciesOf(sign).includes(DEFAULT_CURRENCY);
}
