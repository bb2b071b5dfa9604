import { DEFAULT_CURRENCY, isCurrency } from "../../../domain/currency.js";
import { formatAmount } from "../../../domain/money.js";
import type { TableReading } from "../../../domain/table-reading.js";
import { type GridRow, quoted, textOf } from "../grid.js";
import { TITLE_ROWS_MAX } from "../limits.js";
import { totalLabel } from "../row-reader.js";
import { refuseScale } from "../table-units.js";
import { HOMONYMS } from "../values/currency-sign.js";
import { Glossary, textKey, wordKeys } from "../vocabulary/vocabulary.js";
import { type Field, fieldsOf, type InvoiceLayout } from "./fields.js";
import { isAmountField, meaningOfHeader } from "./header-meaning.js";
import { abs } from "./money.js";
import { alarms, sideWord, statusWord, typeWord } from "./words.js";

const AGES = Glossary.of({ "word.age": true });
const PARTY_FIELDS: readonly Field[] = (["debtor", "creditor", "counterparty"] as const).flatMap(fieldsOf);
const HEADING_CELLS_MAX = 2;

export type OutlineRow = { readonly kind: "heading" | "total"; readonly text: string; readonly index: number } | null;

/** Whether a row that makes no invoice is a heading or a total. */
export function shapeOf({ cells, keys }: GridRow, { claims, byField, isPlain }: InvoiceLayout): OutlineRow {
  if (keys !== undefined) return null;
  const filled = Array.from(cells, (cell, index) => ({ text: textOf(cell), index })).filter(({ text }) => text !== "");
  const fieldAt = (index: number): Field | undefined => claims.find((claim) => claim.index === index)?.field;
  const isIn = (index: number, test: (field: Field) => boolean): boolean => {
    const field = fieldAt(index);
    return field !== undefined && test(field);
  };
  const isFigure = ({ text, index }: (typeof filled)[number]): boolean =>
    isIn(index, (field) => isAmountField(field) || field === "currency" || field === "mark") ||
    (fieldAt(index) === undefined && /^[^\p{L}]*(?:[A-Z]{3})?$/u.test(text));
  const hasAmount = filled.some(({ text, index }) => /\d/.test(text) && isIn(index, isAmountField));
  const label = filled.find(({ text }) => /^\*+$/.test(text) || totalLabel(text) !== null);
  const rest = filled.filter((cell) => cell !== label && !isFigure(cell));
  const isOfOneParty = rest.every(({ index }) => fieldAt(index) === undefined || isIn(index, isPartyOrCompany));
  const namesBoth = ["debtor", "creditor"].every((role) =>
    filled.some(({ index }) => isIn(index, (field) => field.startsWith(role))),
  );
  if (hasAmount && isOfOneParty && !namesBoth) {
    if (label !== undefined) return { kind: "total", ...label };
    // With no label, only the want of a date and a type tells a subtotal from an invoice that lacks its number.
    const wouldShow = rest.length === 0 || (byField.issue_date ?? byField.due_date ?? byField.type) !== undefined;
    const isBare = rest.every(({ index }) => fieldAt(index) !== undefined);
    return wouldShow && isBare && !isPlain ? { kind: "total", text: "", index: -1 } : null;
  }
  if (isPlain || hasAmount || filled.length > HEADING_CELLS_MAX) return null;
  const isCutRow = filled.some(({ text, index }) => index === byField.id?.index && /^\S*\d\S*$/.test(text));
  // A name may follow a number or a label, or stand right beside its first part. A cell further off is a remark.
  const isOpenEnded = /\d|:$/.test(filled[0]?.text ?? "") || meaningOfHeader(filled[0]?.text ?? "") !== null;
  const parts = filled.filter(
    ({ index }) => isOpenEnded || index <= filled[0].index + 1 || isIn(index, isPartyOrCompany),
  );
  const text = parts.map((cell) => cell.text).join(" ");
  if (!isAgeBand(text) && (isCutRow || !/\p{L}|^\d{4,}$/u.test(text))) return null;
  return { kind: label === undefined ? "heading" : "total", text, index: filled[0].index };
}

/** Such as `Current`, `31 - 60 days` or `> 90`. */
export function isAgeBand(text: string): boolean {
  if (AGES.get(text) || /^(?:\d{1,3} ?(?:[-–] ?\d{1,3}|\+)|[<>] ?\d{1,3})$/.test(text)) return true;
  return /\d/.test(text) && wordKeys(text).some((word) => AGES.ofKey(word));
}

function isPartyOrCompany(field: Field): boolean {
  return PARTY_FIELDS.includes(field) || field.startsWith("company");
}

/** Follows the headings that name the party of the rows beneath them. */
export class Headings {
  /** The first headings that no row has followed yet. Under the last row they are notes on the whole table. */
  footnotes: string[] = [];
  private open: string[] = [];
  private isFresh = false;
  private hasRows = false;
  /** A heading such as `Credit notes` or `Currency: USD`, which says what no column of the table does. */
  private section: string | null = null;

  /** With `closesByName`, the table ends each group with `Total for NAME`, so an unended one has others inside it. */
  constructor(public closesByName: boolean) {}

  get party(): string | null {
    return this.open[0] ?? null;
  }

  /** Why the rows beneath are in doubt, if they are. */
  get doubt(): string | undefined {
    if (this.section !== null)
      return `it stands under the heading ${quoted(this.section)}, which needs a column to say so`;
    if (this.open.length < 2) return undefined;
    return `it stands under the headings ${this.open.map(quoted).join(" and ")}, and either may be the party`;
  }

  passRow(): void {
    if (this.footnotes.length > 0) this.footnotes = [];
    this.hasRows = true;
    this.isFresh = false;
  }

  pass(shape: NonNullable<OutlineRow>, { claims, byField }: InvoiceLayout): void {
    if (shape.kind === "total") {
      const closed = this.open.findLastIndex((name) => textKey(shape.text).endsWith(textKey(name)));
      this.closesByName ||= closed >= 0;
      this.open.length = Math.max(0, closed);
      this.isFresh = false;
      return;
    }
    refuseScale([shape.text]);
    if (this.footnotes.length < TITLE_ROWS_MAX) this.footnotes.push(shape.text);
    const subject = shape.text.replace(/^[^:]+: +/, "");
    const field =
      isCurrency(subject) && subject !== DEFAULT_CURRENCY && !HOMONYMS.get(subject) ? "currency" : alarms(subject);
    if (
      field !== null ||
      subject === DEFAULT_CURRENCY ||
      typeWord(subject.replace(/(?:s|en)$/i, "")) ||
      statusWord(subject)
    ) {
      const isSide = sideWord(subject) !== undefined && this.hasRows && byField.side === undefined;
      this.section = isSide || (field !== null && byField[field] === undefined) ? shape.text : null;
      // It might yet be a company's name, so its rows must not go to the company above.
      if (field === null && !this.isFresh) this.open = [];
      return;
    }
    const columns = claims.filter(({ field }) => PARTY_FIELDS.includes(field));
    if (columns.length > 0 && !columns.some(({ index }) => index === shape.index)) return;
    if (isAgeBand(shape.text)) return;
    const [, prefix, name] = /^([^:]+): +(.+)$/.exec(shape.text) ?? [];
    const isLabelled = prefix !== undefined && PARTY_FIELDS.includes(meaningOfHeader(prefix)?.field ?? "notes");
    if (!this.isFresh && !this.closesByName) this.open = [];
    this.open.push(isLabelled ? name : shape.text);
    this.isFresh = true;
  }
}

/** Compares the totals that a table prints with the sum of the same column. */
export class PrintedTotals {
  private readonly sums = new Map<string, bigint>();
  private readonly printed: { currency: string | null; amount: bigint }[] = [];
  private lastCurrency = "";
  private lastSum = 0n;

  addRow(currency: string, amount: bigint): void {
    if (currency !== this.lastCurrency) this.switchTo(currency);
    this.lastSum += amount;
  }

  /** The currency that a total with none is in. */
  get currency(): string | null {
    return this.lastCurrency || null;
  }

  addTotal(currency: string | null, amount: bigint): void {
    this.printed.push({ currency, amount });
  }

  /** `owed` is what the documents add up to, which a table that leaves its credits unsigned may print instead. */
  compare(owed: ReadonlyMap<string, bigint>): TableReading["printedTotal"] {
    const { currency: fallback } = this;
    if (this.printed.length === 0 || fallback === null) return undefined;
    this.switchTo("");
    const sum = (amounts: Iterable<bigint>): bigint => [...amounts].reduce((one, other) => one + other, 0n);
    const totals: Record<string, string> = {};
    let agrees = true;
    for (const named of new Set(this.printed.map(({ currency }) => currency))) {
      const amounts = this.printed.filter(({ currency }) => currency === named).map(({ amount }) => amount);
      const last = amounts[amounts.length - 1];
      const wanted = [this.sums, owed].map((sums) =>
        abs(named === null ? sum(sums.values()) : (sums.get(named) ?? 0n)),
      );
      // The last is the grand total, unless the table prints only subtotals.
      const match = [last, sum(amounts)].find((amount) => wanted.includes(abs(amount)));
      agrees &&= match !== undefined;
      totals[named ?? fallback] = formatAmount(match ?? last, named ?? fallback);
    }
    return { totals, agrees };
  }

  private switchTo(currency: string): void {
    if (this.lastCurrency !== "") this.sums.set(this.lastCurrency, this.lastSum);
    this.lastCurrency = currency;
    this.lastSum = this.sums.get(currency) ?? 0n;
  }
}
