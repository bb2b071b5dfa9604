import { DEFAULT_CURRENCY } from "../../../domain/currency.js";
import type { Document } from "../../../domain/document.js";
import { SetoffError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import type { TableRow } from "../columns.js";
import type { Table } from "../find-table.js";
import { type GridRow, isBlank, quoted, textOf } from "../grid.js";
import { A_TOTAL, RowReader } from "../row-reader.js";
import { bodyOf, ColumnSettler } from "../settle-columns.js";
import { minorUnits, readAmount } from "../values/amount.js";
import { currencySign } from "../values/currency-sign.js";
import { BLANK_CURRENCY, BlankCurrencies } from "./blank-currency.js";
import { INVOICE_COLUMNS, type InvoiceLayout, type InvoiceValues, LEADING_AMOUNTS } from "./fields.js";
import { filledDown } from "./filled-down.js";
import type { InvoiceMatcher } from "./invoice-matcher.js";
import { hasOneAmount, leadingAmount, type RowAmounts, RowMoney, simpleMoney } from "./money.js";
import { type Headings, PrintedTotals, shapeOf } from "./outline.js";
import type { Parties, PartyReader } from "./parties.js";
import { plainRowReader } from "./plain-rows.js";
import { NO_WORDS, type RowWords, typeWord, WordReader } from "./words.js";

export const UNAPPLIED_PAYMENT = "is a payment that no invoice allows for yet";

/** A row that stands for an invoice, or for a line or instalment of one. */
export interface InvoiceRow {
  readonly place: string;
  readonly number: string;
  readonly parties: Parties;
  readonly money: RowAmounts;
  readonly words: RowWords;
  readonly values: InvoiceValues;
  readonly cells: GridRow["cells"];
  readonly layout: InvoiceLayout;
  readonly hold: string | undefined;
  readonly warning: string | undefined;
  /** See `Document`. */
  readonly paidOn?: string | null;
  readonly error?: undefined;
}

/** A row that cannot be read, or with `isAside` one that is no invoice. */
export interface OtherRow {
  readonly place: string;
  readonly error: string;
  readonly isAside?: boolean;
  readonly isAmbiguous?: boolean;
  readonly isHeld?: boolean;
  /** Set when the table has no column for a party, and no heading names it either. */
  readonly lacksColumn?: boolean;
  readonly number?: string | null;
  readonly parties?: Parties;
  readonly currency?: string | null;
}

type Take = (row: InvoiceRow | OtherRow, documents: Document[]) => void;

/** One pass over a table of invoices. */
export class InvoiceRows {
  readonly printedTotals = new PrintedTotals();
  private readonly reader: RowReader<typeof INVOICE_COLUMNS>;
  private readonly words: WordReader;
  private readonly blanks: BlankCurrencies;
  private layout: InvoiceLayout;
  private isSimple: boolean;
  private previous: GridRow | null = null;

  constructor(
    table: Table,
    matcher: InvoiceMatcher,
    private readonly options: InvoiceTableOptions,
    private readonly parties: PartyReader,
    private readonly headings: Headings,
  ) {
    this.reader = new RowReader(table, INVOICE_COLUMNS, matcher, options);
    this.words = new WordReader(options);
    this.blanks = new BlankCurrencies(options);
    this.layout = table.layout as InvoiceLayout;
    this.isSimple = hasOneAmount(this.layout);
  }

  /**
   * Hands each row to `take` at once, so that a batch of them is never held, and gives the documents that it collects.
   * With a `source`, a plain table's ordinary debts become documents without it.
   */
  async *batches(take: Take, source?: string): AsyncGenerator<Document[]> {
    const { reader } = this;
    const settler = new ColumnSettler(reader);
    const readPlain = source === undefined ? null : plainRowReader(source, reader, this.options);
    for await (const batch of bodyOf(reader.table)) {
      await settler.settle(batch);
      this.blanks.observe(batch, this.layout);
      yield this.readBatch(batch, take, this.blanks.hasForeignSign ? null : readPlain);
      if (reader.hasEnded) return;
    }
  }

  private readBatch(batch: readonly GridRow[], take: Take, readPlain: ReturnType<typeof plainRowReader>): Document[] {
    const documents: Document[] = [];
    for (let at = 0; at < batch.length && !this.reader.hasEnded; at++) {
      const debt = readPlain?.(batch[at]);
      if (!debt) take(this.read(batch[at]), documents);
      else {
        documents.push(debt);
        this.printedTotals.addRow(debt.currency as string, debt.amount as bigint);
      }
    }
    return documents;
  }

  private read(written: GridRow): InvoiceRow | OtherRow {
    if (written.keys !== undefined && written.keys !== this.layout.headers) {
      this.layout = this.reader.layoutOf(written) as InvoiceLayout;
      this.isSimple = hasOneAmount(this.layout);
    }
    const { layout } = this;
    const row =
      layout.isPlain && layout.partColumns.length === 0 ? written : filledDown(written, this.previous, layout);
    const read = this.reader.read(row);
    const { place, values } = read;
    const number = values === undefined ? null : this.numberOf(values, undefined);
    const lead = values === undefined ? null : leadingAmount(values);
    if (values === undefined || number === null || lead === null) return this.other(row, read, row !== written);
    let words = layout.wordColumns.length === 0 ? NO_WORDS : this.words.read(row, layout);
    // Some books write `On Account` in place of a number.
    if (!layout.isPlain && !/\d/.test(number) && typeWord(number)?.meaning === "payment") {
      words = { ...words, type: "payment", typeCell: quoted(number) };
    }
    const parties = this.parties.read(values, layout, words, this.headings.party);
    if (parties.seller === null || parties.buyer === null) return this.other(row, read, false);
    this.previous = row;
    this.headings.passRow();
    if (this.blanks.isBlank(row, values, layout)) {
      return this.unreadable({ place, error: BLANK_CURRENCY }, row, values);
    }
    let money: RowAmounts;
    try {
      money = this.isSimple ? simpleMoney(lead) : new RowMoney(values, layout, words, this.options).read();
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
      return this.unreadable({ place, error: `amount ${error.message}` }, row, values);
    }
    this.printedTotals.addRow(money.currency, this.isSimple ? money.open : writtenAmount(values, money));
    const isCreditInDoubt = values.credit_number !== null && values.id !== null;
    const invoice: InvoiceRow = {
      place,
      number: layout.isPlain ? number : (this.numberOf(values, parties.reportedBy) ?? number),
      parties,
      money,
      words: values.credit_number === null ? words : { ...words, type: "credit" },
      values,
      cells: row.cells,
      layout,
      hold:
        words.hold ?? parties.hold ?? money.hold ?? this.headings.doubt ?? (isCreditInDoubt ? TWO_NUMBERS : undefined),
      warning: read.warning ?? words.warning ?? money.warning ?? this.numberWarning(values, parties),
    };
    return this.options.asIssued ? beforePayment(invoice) : invoice;
  }

  private numberOf(
    { id, seller_number, credit_number, series }: InvoiceValues,
    side: Parties["reportedBy"],
  ): string | null {
    if (seller_number !== null && (side === "buyer" || id === null)) return seller_number;
    const number = credit_number ?? id;
    if (series === null || number === null) return number;
    const { byField } = this.layout;
    const isPrefix = (byField.series?.index ?? 0) < (byField.id?.index ?? 0) && /^[\p{L}\d]/u.test(series);
    const bare = series.replace(/^[-/]|[-/]$/g, "");
    if (bare === "" || (/\p{L}/u.test(bare) && (number.startsWith(bare) || number.endsWith(bare)))) return number;
    const joint = bare === series ? "/" : "";
    return isPrefix ? series + joint + number : number + joint + series;
  }

  private numberWarning({ seller_number }: InvoiceValues, { reportedBy }: Parties): string | undefined {
    if (reportedBy !== "buyer" || seller_number !== null || this.layout.byField.seller_number === undefined) return;
    return "the seller's number is missing, so it goes by the buyer's own and will not match the seller's books";
  }

  private other(row: GridRow, read: TableRow<typeof INVOICE_COLUMNS>, isFilledDown: boolean): OtherRow {
    const { place } = read;
    const { layout } = this;
    const aside = read.error === undefined ? this.reader.aside(row, place) : read;
    const isOver = this.reader.hasEnded || (aside?.isAside && aside.error !== A_TOTAL);
    if (isOver && aside) return aside;
    const shape = row.fault === undefined ? shapeOf(row, layout) : null;
    if (shape !== null) this.headings.pass(shape, layout);
    if (shape?.kind === "heading") return { place, error: "a heading", isAside: true };
    if (shape !== null || aside?.isAside) {
      this.addPrintedTotal(row);
      return { place, error: A_TOTAL, isAside: true };
    }
    const values = (read.values ?? read.legible) as InvoiceValues | undefined;
    if (read.error !== undefined) return this.unreadable(read, row, values);
    const isItemised = layout.byField.line_amount !== undefined || layout.byField.amount?.list !== "amount.bare";
    if (isFilledDown && isItemised) return { place, error: "a line of the invoice above it", isAside: true };
    const bad = this.unreadable({ place, error: "" }, row, values);
    const { type, typeCell } = this.words.read(row, layout);
    if (type === "payment" && !bad.number) {
      if (Number(values?.open?.decimal) === 0) return { place, error: "a payment that is applied", isAside: true };
      return { ...bad, error: `${typeCell} ${UNAPPLIED_PAYMENT}`, isHeld: true };
    }
    const lacks = { id: !bad.number, debtor: !bad.parties?.buyer, creditor: !bad.parties?.seller, amount: true };
    const [field] = Object.entries(lacks).filter(([, isLacking]) => isLacking)[0];
    const hasColumn = layout.claims.some((claim) => claim.field.startsWith(field) || claim.field.startsWith("counter"));
    const advice =
      hasColumn || !/tor$/.test(field) ? "" : `: name its column with ${optionName("map")} ${field}=HEADER`;
    return { ...bad, error: `${field} has no value${advice}`, lacksColumn: advice !== "" };
  }

  /** It keeps what can be read, so that a list of open items does not take its invoice for omitted. */
  private unreadable(
    { place, error, isAmbiguous }: OtherRow,
    row: GridRow,
    values: InvoiceValues | undefined,
  ): OtherRow {
    if (values === undefined) return { place, error, isAmbiguous };
    const parties = this.parties.read(values, this.layout, this.words.read(row, this.layout), this.headings.party);
    const currency = leadingAmount(values)?.currency ?? values.currency;
    return { place, error, isAmbiguous, number: this.numberOf(values, parties.reportedBy), parties, currency };
  }

  private addPrintedTotal({ cells }: GridRow): void {
    const { byField } = this.layout;
    const field = LEADING_AMOUNTS.find((each) => byField[each] !== undefined);
    const cell = field && cells[byField[field]?.index ?? -1];
    if (field === undefined || field === "debit" || field === "credit" || isBlank(cell)) return;
    const named = currencySign(textOf(cells[byField.currency?.index ?? -1]));
    const currency = named?.length === 3 ? named : null;
    const unit = currency ?? this.printedTotals.currency ?? DEFAULT_CURRENCY;
    try {
      const amounts = this.reader.fields.find(({ name }) => name === field)?.amounts;
      const text = textOf(cell);
      const amount = typeof cell === "string" ? amounts?.peek(text) : readAmount(text, "point");
      // A workbook's sums carry a float's noise.
      const decimal = amount && typeof cell === "object" ? Number(text).toFixed(4) : amount?.decimal;
      if (decimal) this.printedTotals.addTotal(currency, minorUnits(decimal, unit));
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
    }
  }
}

/** The row as it stood before anything was paid on it. */
function beforePayment(row: InvoiceRow): InvoiceRow {
  const { money, words, values } = row;
  // Without these columns, what lowers an invoice is tax withheld, which was never owed to the seller.
  const isLowered = (values.open ?? values.local_open ?? values.paid) !== null && money.open !== money.original;
  if (words.type === "payment" || !(isLowered || words.paid || words.partial)) return row;
  return {
    ...row,
    money: isLowered ? { ...money, open: money.original } : money,
    words: { ...words, paid: undefined, partial: undefined },
    paidOn: values.paid_on,
  };
}

const TWO_NUMBERS = `it has both a credit note's number and an invoice's: use ${optionName("map", "id=HEADER")} and ${optionName("ignore_columns")}`;

/** The figure in the column that a printed total adds up. */
function writtenAmount({ open, amount, net }: InvoiceValues, money: RowAmounts): bigint {
  const cell = open ?? amount ?? net;
  if (cell === null || open !== null) return money.open;
  try {
    return (
      (money.isMarked && money.original < 0n && !cell.decimal.startsWith("-") ? -1n : 1n) *
      minorUnits(cell.decimal, money.currency)
    );
  } catch (error) {
    if (error instanceof SetoffError) return money.original;
    throw error;
  }
}
