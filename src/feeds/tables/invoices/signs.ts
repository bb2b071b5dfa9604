import type { Side } from "../../../domain/document.js";
import { SetoffError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import { Glossary } from "../vocabulary/vocabulary.js";
import type { InvoiceLayout } from "./fields.js";
import type { InvoiceRow } from "./invoice-rows.js";

const CREDIT_PREFIXES = Glossary.of({ credit_prefix: true });
/** Fewer negative rows than this may well be credit notes. */
const NEGATIVE_INVOICES_MIN = 3;

type Books = Side | "unknown";

class Tally {
  positive = 0;
  negative = 0;
  sum = 0;

  add(amount: bigint): void {
    this[amount < 0n ? "negative" : "positive"]++;
    this.sum += Number(amount);
  }

  get count(): number {
    return this.positive + this.negative;
  }

  /** The sign of both most rows and most money; 0 when they disagree. */
  get sign(): number {
    if (this.sum < 0) return this.negative >= this.positive ? -1 : 0;
    return this.sum > 0 && this.positive >= this.negative ? 1 : 0;
  }
}

/** Rows that their type calls invoices, those that their type or number calls credits, and the rest. */
interface Evidence {
  readonly invoices: Tally;
  readonly credits: Tally;
  readonly others: Tally;
  isMarked: boolean;
}

export function looksLikeCreditNumber(number: string): boolean {
  const prefix = /^[A-Za-z]{2,}/.exec(number);
  return prefix !== null && CREDIT_PREFIXES.ofKey(prefix[0].toLowerCase()) === true;
}

/** Finds out which sign a table gives its invoices. A ledger keeps payables negative, and a list of bills positive. */
export class Signs {
  readonly warnings: string[] = [];
  private readonly evidence = new Map<Books, Evidence>();
  private readonly reversed = new Set<Books>();

  constructor(
    private readonly options: InvoiceTableOptions,
    private readonly layout: InvoiceLayout,
  ) {
    if (options.invoiceSign !== "negative") return;
    // A table of both sides keeps its receivables positive.
    const isMixed = layout.byField.side !== undefined || (options.receivablesOf && options.payablesOf);
    for (const books of isMixed ? (["buyer"] as const) : (["buyer", "seller", "unknown"] as const))
      this.reversed.add(books);
  }

  isReversed(side: Side | undefined): boolean {
    return this.reversed.size > 0 && this.reversed.has(side ?? "unknown");
  }

  observe({ parties, money, words, number, values }: InvoiceRow): void {
    if (money.original === 0n || words.type === "payment" || words.type === "no-debt") return;
    const books = parties.reportedBy ?? "unknown";
    const evidence = this.evidence.get(books) ?? {
      invoices: new Tally(),
      credits: new Tally(),
      others: new Tally(),
      isMarked: false,
    };
    this.evidence.set(books, evidence);
    evidence.isMarked ||= money.isMarked;
    const isCredit = words.type === "credit" || looksLikeCreditNumber(number) || looksLikeCreditNumber(values.id ?? "");
    evidence[words.type === "invoice" ? "invoices" : isCredit ? "credits" : "others"].add(money.original);
  }

  conclude(): void {
    if (this.options.invoiceSign !== undefined || this.layout.isPlain) return;
    for (const [books, evidence] of this.evidence) {
      const sign = books === "buyer" ? this.signOfPayables(evidence) : this.signOfOthers(books, evidence);
      if (sign < 0) this.reversed.add(books);
      if (sign !== 0) continue;
      const side =
        books === "unknown" ? `if these are a buyer's books, name it with ${optionName("payables_of")}; else ` : "";
      const advice = `${side}say which sign an invoice has, with ${optionName("invoice_sign")} positive or negative`;
      throw new SetoffError(`its signs may mean invoices or credits: ${advice}`, { code: "unreadable_table" });
    }
    if (this.reversed.size > 0)
      this.warnings.push("its payables are negative, as in a ledger, so their signs were turned");
  }

  private signOfPayables({ invoices, credits, others, isMarked }: Evidence): number {
    if (invoices.count > 0) return invoices.sign;
    const isLedger = isMarked || this.layout.claims.some(({ basis }) => basis === "signed");
    if (others.count === 0) return isLedger || credits.negative === 0 ? -1 : 1;
    if (credits.count > 0 && credits.sign * others.sign < 0) return others.sign;
    if (isLedger) return others.sign > 0 && isMarked ? 0 : -1;
    if (others.sign >= 0) return others.sign;
    const receivables = this.evidence.get("seller");
    const isOpposite = others.positive === 0 && receivables !== undefined && receivables.others.sign > 0;
    return isOpposite || (others.negative >= NEGATIVE_INVOICES_MIN && others.negative > 2 * others.positive) ? -1 : 0;
  }

  /** Receivables are positive, so mostly negative ones mean that the side is wrong or was not given. */
  private signOfOthers(books: Books, { invoices, credits, others, isMarked }: Evidence): number {
    const isKnown = books === "seller";
    if (invoices.count > 0) {
      return invoices.sign < 0 && (isKnown || isMarked || invoices.negative > 1 || credits.positive > 0) ? 0 : 1;
    }
    if (others.sign >= 0) return 1;
    if ((isMarked && !isKnown) || credits.sign > 0 || (isKnown && others.negative >= NEGATIVE_INVOICES_MIN)) return 0;
    this.warnings.push(
      `most of its amounts are negative, and were read as credits; ${optionName("invoice_sign", "negative")} turns them`,
    );
    return 1;
  }
}
