import { DEFAULT_CURRENCY } from "../../../domain/currency.js";
import { SetoffError } from "../../../domain/errors.js";
import { displayAmount } from "../../../domain/money.js";
import { optionName } from "../../../domain/option-name.js";
import type { TableOptions } from "../../../domain/table-options.js";
import type { Mark, TableAmount } from "../columns.js";
import { CellError } from "../grid.js";
import { minorUnits } from "../values/amount.js";
import type { InvoiceLayout, InvoiceValues } from "./fields.js";
import type { RowWords } from "./words.js";

type AmountField = {
  [Field in keyof InvoiceValues]: InvoiceValues[Field] extends TableAmount | null ? Field : never;
}[keyof InvoiceValues];

/** A row's money, signed as its table signs it, with debits positive. */
export interface RowAmounts {
  readonly currency: string;
  readonly open: bigint;
  readonly original: bigint;
  /** Whether a debit or credit mark gave the sign. */
  readonly isMarked: boolean;
  readonly hold?: string;
  readonly warning?: string;
}

export const abs = (amount: bigint): bigint => (amount < 0n ? -amount : amount);

/** The cell that the row's money mainly comes from. */
export function leadingAmount(values: InvoiceValues): TableAmount | null {
  return values.open ?? values.amount ?? values.net ?? values.debit ?? values.credit ?? values.local_amount;
}

/** Whether the amount column is all there is to a row's money. */
export function hasOneAmount({ byField, isConverted }: InvoiceLayout): boolean {
  const { amount, open, paid, withholding, local_amount, local_open, mark } = byField;
  return amount !== undefined && !isConverted && !(open ?? paid ?? withholding ?? local_amount ?? local_open ?? mark);
}

/** The money of a row in a layout that `hasOneAmount`. */
export function simpleMoney({ decimal, currency: named, mark }: TableAmount): RowAmounts {
  const currency = named ?? DEFAULT_CURRENCY;
  const amount = marked(minorUnits(decimal, currency), mark);
  return { currency, open: amount, original: amount, isMarked: mark !== undefined };
}

function marked(amount: bigint, mark: Mark | undefined): bigint {
  return mark === "credit" ? -abs(amount) : amount;
}

/** Works out what is open from a row's several amounts. It throws where a cell is no sum of the row's currency. */
export class RowMoney {
  private readonly currency: string;
  private isMarked: boolean;
  private hold: string | undefined;

  constructor(
    private readonly values: InvoiceValues,
    private readonly layout: InvoiceLayout,
    private readonly words: RowWords,
    private readonly options: TableOptions,
  ) {
    const named = leadingAmount(values)?.currency ?? values.amount?.currency ?? values.paid?.currency;
    this.currency = named ?? DEFAULT_CURRENCY;
    this.isMarked = words.mark !== undefined;
  }

  read(): RowAmounts {
    const { layout, currency } = this;
    const home = this.options.currency ?? DEFAULT_CURRENCY;
    if (layout.isConverted && currency !== home) {
      this.hold = `its amount is in the books' own currency: if that is ${currency}, say so with ${optionName("currency")}`;
    }
    let original = this.original(currency === home);
    const paid = abs(this.minor("paid") ?? 0n);
    const computed = original === null ? null : this.lessDeductions(original, paid);
    let open = this.minor("open", this.words.mark) ?? this.openOfLocal(original);
    let warning: string | undefined;
    if (open === null) {
      const isExplained = this.values.paid !== null || this.words.paid || this.words.void || layout.isPlain;
      if (layout.byField.open !== undefined && !isExplained) this.hold ??= "its open amount is empty";
      if (computed === null) throw new CellError("cannot be read, and the open amount is empty");
      open = computed;
    } else if (original !== null && original !== 0n) {
      [open, original] = this.withOneSign(open, original);
      if (abs(open) > abs(original)) {
        const excess = `its open amount ${this.shown(open)} is more than its amount ${this.shown(original)}`;
        if (layout.isPlain) [open, warning] = [original, `${excess}, which was used`];
        else if (layout.byField.open?.list === "open.balance") this.hold ??= excess;
        else original = open;
      }
    }
    const isBeforePayment =
      open === original || (original === null && layout.byField.open?.list.startsWith("open.payable"));
    if (paid !== 0n && open !== 0n && isBeforePayment) {
      this.hold ??= `${this.shown(paid)} is paid, which its open amount may not allow for`;
    }
    return { currency, open, original: original || open, isMarked: this.isMarked, hold: this.hold, warning };
  }

  private minor(field: AmountField, columnMark?: Mark): bigint | null {
    const cell = this.values[field];
    if (cell === null) return null;
    const isDispensable = this.layout.byField[field]?.isDispensable;
    try {
      if (cell.currency !== null && cell.currency !== this.currency) {
        throw new CellError(`is given in both ${cell.currency} and ${this.currency}`);
      }
      if (cell.mark !== undefined) this.isMarked = true;
      return marked(minorUnits(cell.decimal, this.currency), cell.mark ?? columnMark);
    } catch (error) {
      if (isDispensable && error instanceof SetoffError) return null;
      throw error;
    }
  }

  private original(isHomeCurrency: boolean): bigint | null {
    const { mark } = this.words;
    // Books often leave the foreign amount empty on an invoice in their own currency.
    const amount = this.minor("amount", mark);
    if (amount || (amount === 0n && this.values.local_amount === null)) return amount;
    if (this.values.local_amount !== null) {
      if (!isHomeCurrency) this.hold ??= "it has an amount only in the books' own currency";
      return this.minor("local_amount", mark);
    }
    const net = this.minor("net");
    if (net !== null) {
      const tax = this.minor("tax") ?? 0n;
      return marked(net + (net < 0n ? -abs(tax) : tax), mark ?? this.values.net?.mark);
    }
    const [debit, credit] = [this.minor("debit"), this.minor("credit")];
    if (debit === null && credit === null) return null;
    this.isMarked = true;
    // With both sides filled, the smaller is what was paid of the larger.
    return abs(debit ?? 0n) >= abs(credit ?? 0n) ? (debit ?? 0n) : -abs(credit ?? 0n);
  }

  private lessDeductions(original: bigint, paid: bigint): bigint {
    const [debit, credit] = [abs(this.minor("debit") ?? 0n), abs(this.minor("credit") ?? 0n)];
    const offset = (debit + credit - abs(debit - credit)) / 2n;
    const rest = abs(original) - paid - offset - this.withheld(original);
    if (rest < 0n && this.values.open === null) this.hold ??= `more than its amount ${this.shown(original)} is paid`;
    return original < 0n ? -rest : rest;
  }

  /** The buyer pays withholding tax to the state. Some totals have it taken off already. */
  private withheld(original: bigint): bigint {
    const withholding = abs(this.minor("withholding") ?? 0n);
    if (withholding === 0n) return 0n;
    const [net, tax] = [this.minor("net"), this.minor("tax")];
    const gross = net === null ? null : abs(net) + abs(tax ?? 0n);
    if (gross === abs(original)) return withholding;
    if (gross !== abs(original) + withholding) {
      this.hold ??= `its amount may or may not have the ${this.shown(withholding)} withheld taken off`;
    }
    return 0n;
  }

  /** An open amount in the books' own currency tells the invoice's only if the two are one, or all or none is open. */
  private openOfLocal(original: bigint | null): bigint | null {
    const { local_open, local_amount, currency } = this.values;
    if (local_open === null || original === null) return null;
    const size = (cell: TableAmount | null): number | null => cell && Math.abs(Number(cell.decimal));
    if (size(local_open) === 0) return 0n;
    const isSame =
      local_amount === null
        ? (currency ?? DEFAULT_CURRENCY) === (this.options.currency ?? DEFAULT_CURRENCY) || currency === null
        : this.values.amount === null || size(local_amount) === size(this.values.amount);
    if (isSame) return this.minor("local_open", this.words.mark);
    if (size(local_open) !== size(local_amount)) this.hold ??= "its open amount is only in the books' own currency";
    return original;
  }

  /** Exports often sign only one of the two. */
  private withOneSign(open: bigint, original: bigint): [bigint, bigint] {
    if (open === 0n || open < 0n === original < 0n) return [open, original];
    const { byField, isOpenSigned } = this.layout;
    if (open > 0n && !isOpenSigned && this.values.open?.mark === undefined) return [-open, original];
    const isOriginalUnsigned = (byField.open ?? byField.local_open)?.basis === "signed" && original > 0n;
    if (abs(open) !== abs(original) && !isOriginalUnsigned && this.words.type !== "credit") {
      this.hold ??= `it seems overpaid: ${this.shown(open)} is open of ${this.shown(original)}`;
    }
    return [open, -original];
  }

  private shown(amount: bigint): string {
    return displayAmount(amount, this.currency);
  }
}
