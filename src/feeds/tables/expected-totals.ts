import { isCurrency } from "../../domain/currency.js";
import { messageOf, SetoffError, UsageError } from "../../domain/errors.js";
import { displayAmount, parseAmount } from "../../domain/money.js";
import { quoted } from "./grid.js";

/** Minor units by currency. */
export type MinorTotals = Map<string, bigint>;

const TOTAL = /^(-?\d+(?:\.\d+)?) ?([A-Z]{3})$/;

/** Reads totals such as `12710.00 EUR`, one for each currency. */
export function expectedTotals(texts: readonly string[]): MinorTotals {
  const totals: MinorTotals = new Map();
  for (const text of texts) {
    const refuse = (cause: string): UsageError => new UsageError(`the expected total ${quoted(text)} ${cause}`);
    const [, decimal, currency = ""] = TOTAL.exec(text.trim().toUpperCase()) ?? [];
    if (!isCurrency(currency)) throw refuse('is not a plain amount and a currency, such as "12710.00 EUR"');
    if (totals.has(currency)) throw refuse(`is a second total in ${currency}`);
    try {
      totals.set(currency, parseAmount(decimal, currency));
    } catch (error) {
      throw refuse(`cannot be used: ${messageOf(error)}`);
    }
  }
  return totals;
}

/**
 * Refuses a table unless its rows add up to each expected total. The sender may or may not have counted the rows that
 * are `held`, and they are not cleared, so the sum may agree with or without them.
 */
export function checkTotals(
  expected: MinorTotals,
  found: MinorTotals,
  held: MinorTotals,
  unreadableRow: string | null,
): void {
  const differences = [...expected].flatMap(([currency, total]) => {
    const [sum, heldSum] = [found.get(currency) ?? 0n, held.get(currency) ?? 0n];
    if (total === sum || total === sum + heldSum) return [];
    const besides = heldSum === 0n ? "" : ` (and ${displayAmount(heldSum, currency)} that is held)`;
    return [`${displayAmount(sum, currency)}${besides}, not to the expected ${displayAmount(total, currency)}`];
  });
  if (differences.length === 0) return;
  const others = [...found].filter(([currency]) => !expected.has(currency));
  const notes = [
    ...others.map(([currency, sum]) => `; it also has ${displayAmount(sum, currency)}`),
    unreadableRow === null ? "" : `; ${unreadableRow}`,
  ];
  throw new SetoffError(`its rows add up to ${differences.join(", and to ")}${notes.join("")}`, {
    code: "unreadable_table",
  });
}

export function addToTotals(totals: MinorTotals, currency: string, amount: bigint): void {
  totals.set(currency, (totals.get(currency) ?? 0n) + amount);
}
