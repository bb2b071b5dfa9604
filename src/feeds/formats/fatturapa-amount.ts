import { displayAmount } from "../../domain/money.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { amountOf, sumAt } from "../xml/values.js";
import { type Collection, collectedReason, collectedWarning } from "./collected.js";
import { type ComputedTotal, computeTotal, enasarcoShare, GENERAL_DATA, magnitude } from "./fatturapa-total.js";
import { type DebtObjection, heldForAmount, noDebt } from "./invoice-document.js";

export const PAYMENTS = "DatiPagamento/DettaglioPagamento";
const RETAINED = "MP22";
const COLLECTIONS = new Map<string, Collection>([
  ["MP01", "cash"],
  ["MP04", "cash"],
  ["MP08", "card"],
  ["MP12", "RiBa"],
  ...["MP09", "MP10", "MP11", "MP16", "MP17", "MP19", "MP20", "MP21"].map((code) => [code, "direct debit"] as const),
]);

export interface Owed {
  /** Negative for a credit. */
  readonly amount: bigint | null;
  readonly verdict: DebtObjection | null;
  readonly warnings: string[];
}

/** What the buyer owes the seller for one body. */
export function amountOwed(body: XmlElement, currency: string, isCreditNote: boolean, options: InvoiceOptions): Owed {
  const owed = invoicedAmount(body, currency, isCreditNote);
  if (owed.amount === null || owed.verdict !== null) return owed;
  const { warnings } = owed;
  let remaining = magnitude(owed.amount);
  let reason: string | null = null;
  let stillPayable = false;
  for (const payment of body.all(PAYMENTS)) {
    const exclusion = exclusionOf(
      payment.text("ModalitaPagamento")?.toUpperCase() ?? "",
      owed.amount,
      options,
      warnings,
    );
    if (exclusion === null) stillPayable = true;
    else remaining -= magnitude(amountOf(payment.first("ImportoPagamento"), currency) ?? 0n);
    reason ??= exclusion;
  }
  if (reason === null) return owed;
  if (!stillPayable || remaining <= 0n) return { ...owed, verdict: noDebt(reason) };
  warnings.push(`${displayAmount(magnitude(owed.amount) - remaining, currency)} of it is ${reason}`);
  return { ...owed, amount: owed.amount < 0n ? -remaining : remaining };
}

/** Why an instalment is not owed, or null when it is. */
function exclusionOf(method: string, amount: bigint, options: InvoiceOptions, warnings: string[]): string | null {
  if (method === RETAINED) return `retained from sums already collected (${RETAINED})`;
  const collection = COLLECTIONS.get(method);
  if (collection === undefined) return null;
  if (options.excludeCollected) return collectedReason(collection);
  const warning = collectedWarning(collection);
  if (amount !== 0n && !warnings.includes(warning)) warnings.push(warning);
  return null;
}

function invoicedAmount(body: XmlElement, currency: string, isCreditNote: boolean): Owed {
  const computed = computeTotal(body, currency);
  const requested = sumAt(body, `${PAYMENTS}/ImportoPagamento`, currency);
  const printed =
    computed?.amount ?? requested ?? amountOf(body.first(`${GENERAL_DATA}/ImportoTotaleDocumento`), currency);
  const isCredit = isCreditNote || (printed !== null && printed < 0n);
  const signed = (amount: bigint): bigint => (isCredit ? -magnitude(amount) : magnitude(amount));
  if (computed === null) {
    const doubt = heldForAmount("it has neither tax summaries nor payment details, so what is owed is unknown");
    return {
      amount: printed === null ? null : signed(printed),
      verdict: requested === null ? doubt : null,
      warnings: [],
    };
  }
  if (computed.overdrawn) {
    const verdict = heldForAmount("more is withheld or discounted than is invoiced");
    return { amount: requested === null ? null : signed(requested), verdict, warnings: [] };
  }
  const enasarco = enasarcoShare(body, currency);
  const asked = magnitude(requested ?? computed.amount);
  if (enasarco !== null && asked + computed.tolerance >= magnitude(computed.amount)) {
    const verdict = heldForAmount(
      `its lines name ${displayAmount(enasarco, currency)} for Enasarco, which the buyer withholds and its totals do not show`,
    );
    const left = magnitude(computed.amount) - enasarco;
    return { amount: left > 0n ? signed(left) : null, verdict, warnings: [] };
  }
  if (requested === null) {
    return {
      amount: signed(computed.amount),
      verdict: null,
      warnings: [...computed.warnings],
    };
  }
  if (!isCredit && requested < 0n) {
    const verdict = heldForAmount("its summaries are positive but its payment details are negative");
    return { amount: requested, verdict, warnings: [] };
  }
  const { amount, warnings } = lowerOf(computed, requested, isCredit, body.all(PAYMENTS).length, currency);
  return { amount: signed(amount), verdict: null, warnings };
}

function lowerOf(
  computed: ComputedTotal,
  requested: bigint,
  isCredit: boolean,
  instalments: number,
  currency: string,
): { amount: bigint; warnings: string[] } {
  const excess = magnitude(requested) - magnitude(computed.amount);
  if (magnitude(excess) <= computed.tolerance + BigInt(instalments)) return { amount: requested, warnings: [] };
  // A credit that asks for no payment is still a credit.
  const amount = excess > 0n || (isCredit && requested === 0n) ? computed.amount : requested;
  const [asked, summed, taken] = [requested, computed.amount, amount].map((figure) => displayAmount(figure, currency));
  return { amount, warnings: [`the payment details say ${asked} and the summaries ${summed}; ${taken} is taken`] };
}
