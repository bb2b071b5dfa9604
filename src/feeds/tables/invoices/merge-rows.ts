import type { Document } from "../../../domain/document.js";
import { optionName } from "../../../domain/option-name.js";
import { textOf } from "../grid.js";
import type { PartField } from "./fields.js";
import type { InvoiceRow, OtherRow } from "./invoice-rows.js";
import { abs } from "./money.js";
import { groupBy } from "./repeats.js";
import { otherDocument, rowDocument } from "./row-document.js";
import type { Signs } from "./signs.js";

/** How the rows of one invoice make its amount. */
type Makeup =
  | { readonly kind: "duplicates" | "repeated" }
  | { readonly kind: "parts"; readonly isOriginalRepeated: boolean }
  | { readonly kind: "unclear"; readonly doubt: string };

const WHOLE_AMOUNTS = /^amount\.(?:invoice|gross)/;
const ADVICE = `if they add up, name the column that tells them apart with ${optionName("map", "line=HEADER")}`;

/** Makes one document of the lines or instalments of an invoice. */
export class RowMerger {
  /** Whether some invoice's lines differ in amount, which shows that the column is each line's own. */
  private hasLineAmounts = false;
  private previous: InvoiceRow | null = null;

  constructor(
    private readonly source: string,
    private readonly signs: Signs,
  ) {}

  observe(row: InvoiceRow): void {
    const { previous } = this;
    const isNextLine = previous?.number === row.number && previous.parties.seller?.id === row.parties.seller?.id;
    if (isNextLine && previous.words.type === row.words.type && previous.money.original !== row.money.original) {
      this.hasLineAmounts = true;
    }
    this.previous = row;
  }

  documentOf(row: InvoiceRow | OtherRow): Document {
    if (row.error !== undefined) return otherDocument(this.source, row);
    return rowDocument(this.source, row, this.signs.isReversed(row.parties.reportedBy));
  }

  /** For rows with one number and the same parties. */
  documentsOf(rows: readonly (InvoiceRow | OtherRow)[]): Document[] {
    if (rows.length === 1) return [this.documentOf(rows[0])];
    const good = rows.filter((row) => row.error === undefined);
    const bad = rows.filter((row) => row.error !== undefined);
    const payment = good.find(({ words, money }) => words.type === "payment" && money.open !== 0n && !words.void);
    let hold = bad.length > 0 ? `another row of it, at ${bad[0].place}, cannot be read` : undefined;
    if (payment !== undefined && payment.layout.byField.open === undefined) {
      hold ??= `the payment at ${payment.place} has its number, and may have lowered it`;
    }
    const invoices = groupBy(good, (row) => {
      const { type = "invoice" } = row.words;
      const hasParts = row.layout.partColumns.length > 0;
      // Without lines, a negative row is a credit note that shares the invoice's number.
      const isNegative = !hasParts && row.money.original < 0n;
      const date = row.layout.byField.instalment ? row.values.issue_date?.slice(0, 4) : row.values.issue_date;
      return `${type} ${isNegative} ${row.money.currency} ${date} ${row.parties.reportedBy}`;
    });
    return [...invoices.flatMap((parts) => this.merge(parts, hold)), ...bad.map((row) => this.documentOf(row))];
  }

  private merge(all: readonly InvoiceRow[], hold: string | undefined): Document[] {
    const [first] = all;
    const isNumbered = first.layout.partColumns.some(({ field }) => field === "instalment" || field === "line");
    const distinct = groupBy(all, ({ cells }) => JSON.stringify(Array.from(cells, textOf))).map(([row]) => row);
    const rows = isNumbered ? distinct : all;
    const makeup = this.makeupOf(rows, distinct.length === 1);
    if (makeup.kind === "duplicates") return all.map((row) => this.documentOf({ ...row, hold: row.hold ?? hold }));
    const doubt = makeup.kind === "unclear" ? `it has ${rows.length} rows, ${makeup.doubt}` : undefined;
    const isClosed = ({ words }: InvoiceRow): boolean => (words.paid ?? words.void) !== undefined;
    const contradicted = rows.find((row) => row.words.paid && row.layout.byField.open && row.money.open !== 0n);
    const owed = rows.filter((row) => !isClosed(row) && row.money.open !== 0n);
    const lead = contradicted ?? owed.find(({ words }) => words.partial) ?? owed[0] ?? first;
    const counted = owed.length === 0 ? rows : owed;
    const sum = (parts: readonly InvoiceRow[], field: "open" | "original"): bigint =>
      parts.reduce((total, { money }) => total + money[field], 0n);
    const isOnce = makeup.kind === "repeated" || (makeup.kind === "parts" && makeup.isOriginalRepeated);
    const money = {
      ...lead.money,
      open: makeup.kind === "repeated" ? lead.money.open : sum(counted, "open"),
      original: isOnce ? lead.money.original : sum(rows, "original"),
      hold: rows.find((row) => row.money.hold)?.money.hold,
    };
    const [due_date = null] = counted.flatMap(({ values }) => values.due_date ?? []).sort();
    const [paidOn = lead.paidOn] = rows.flatMap((row) => row.paidOn ?? []).sort();
    const merged = {
      ...lead,
      paidOn,
      place: first.place,
      money,
      values: Object.assign(Object.create(lead.values), { due_date }),
      hold: hold ?? rows.find((row) => row.hold)?.hold ?? doubt,
      warning: rows.find((row) => row.warning)?.warning,
    };
    return [this.documentOf(merged)];
  }

  private makeupOf(rows: readonly InvoiceRow[], areIdentical: boolean): Makeup {
    const [{ layout, money, words }] = rows;
    const { byField } = layout;
    const varies = (pick: (row: InvoiceRow) => unknown): boolean => rows.some((row) => pick(row) !== pick(rows[0]));
    const partVaries = (field: PartField): boolean =>
      layout.partColumns.some((claim) => claim.field === field && varies(({ cells }) => textOf(cells[claim.index])));
    const hasLines = layout.partColumns.some(({ field }) => field !== "instalment");
    const isEven = !varies((row) => row.money.open) && !varies((row) => row.money.original);
    if (rows.length === 1 || words.type === "payment" || words.type === "no-debt") return { kind: "duplicates" };
    if (areIdentical && (!hasLines || layout.isPlain)) return { kind: "duplicates" };
    if (varies(({ values }) => values.id) && !varies(({ values }) => values.due_date)) {
      return {
        kind: "unclear",
        doubt: "booked under different numbers: they may be parts of it, or it is booked twice",
      };
    }
    const isWhole = WHOLE_AMOUNTS.test(byField.amount?.list ?? "");
    if (partVaries("instalment") || varies(({ values }) => values.due_date))
      return instalmentMakeup(rows, isWhole, isEven);
    const isPerInvoice = isWhole || (byField.open ?? byField.paid ?? byField.line_amount) !== undefined;
    const isNamedByUser = byField.line?.isMapped === true;
    if (isEven && isPerInvoice && !isNamedByUser && (hasLines || !byField.open)) {
      const isSure = byField.line_amount !== undefined || !this.hasLineAmounts;
      if (isSure) return { kind: "repeated" };
    }
    if (!hasLines) return { kind: "unclear", doubt: `and nothing says that they are its lines: ${ADVICE}` };
    if (isEven && !isNamedByUser && !this.hasLineAmounts && byField.amount?.list !== "line_amount") {
      return { kind: "unclear", doubt: `each with one amount, which may be the line's or the invoice's: ${ADVICE}` };
    }
    const isRepeated = (field: "paid" | "tax" | "open"): boolean =>
      Number(rows[0].values[field]?.decimal ?? 0) !== 0 && !varies(({ values }) => values[field]?.decimal);
    if (!isEven && varies((row) => row.money.original) && (["paid", "tax", "open"] as const).some(isRepeated)) {
      return { kind: "unclear", doubt: "which give some amounts for each line and others for the whole invoice" };
    }
    const isOriginalRepeated = !isEven && !varies((row) => row.money.original) && abs(money.original) > 0n && isWhole;
    return { kind: "parts", isOriginalRepeated };
  }
}

function instalmentMakeup(rows: readonly InvoiceRow[], isWhole: boolean, isEven: boolean): Makeup {
  const [{ money, layout }] = rows;
  const { open, paid, line_amount } = layout.byField;
  if (layout.partColumns.some(({ field }) => field === "item") && isEven && line_amount) return { kind: "repeated" };
  const isOriginalRepeated = isWhole && rows.every((row) => row.money.original === money.original);
  if (!isOriginalRepeated) return { kind: "parts", isOriginalRepeated };
  const sum = rows.reduce((total, row) => total + row.money.open, 0n);
  if (open !== undefined && abs(sum) <= abs(money.original)) return { kind: "parts", isOriginalRepeated };
  const advice = open || paid ? "" : `: name the instalment's own amount with ${optionName("map", "amount=HEADER")}`;
  return { kind: "unclear", doubt: `each with one total, which may be the instalment's or the invoice's${advice}` };
}
