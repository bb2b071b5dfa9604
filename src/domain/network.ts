import { SetoffError } from "./errors.js";
import { displayAmount, formatAmount } from "./money.js";
import type { OwnAmounts } from "./rates.js";

/** The eligible invoices of one currency. Invoices and companies are known by their index alone. */
export interface Network {
  readonly companyCount: number;
  readonly debtor: Int32Array;
  /** Never the invoice's own debtor. */
  readonly creditor: Int32Array;
  /** Positive whole minor units. Their total is below 2^53, so every sum of them is exact. */
  readonly amount: Float64Array;
}

/** A network with the names that people know its invoices and companies by. */
export interface NamedNetwork {
  readonly currency: string;
  readonly network: Network;
  readonly invoiceNumbers: readonly string[];
  readonly companyIds: readonly string[];
  readonly dueDates: readonly (string | null)[];
  /** Only across currencies, where the network's own amounts are in the base. */
  readonly own?: OwnAmounts;
}

/** The solver counts in doubles, which hold every whole number up to this one. */
const TOTAL_MAX = BigInt(Number.MAX_SAFE_INTEGER);

export function requireExactTotal(total: bigint | number, currency: string): void {
  if (total <= TOTAL_MAX) return;
  const most = displayAmount(TOTAL_MAX, currency);
  throw new SetoffError(`the ${currency} invoices total more than ${most}, the most that can be cleared exactly`, {
    code: "total_too_large",
    facts: { currency, total_max: formatAmount(TOTAL_MAX, currency) },
  });
}

/** What each company owes, by index. */
export function payablesOf({ companyCount, debtor, amount }: Network, amounts: Float64Array = amount): Float64Array {
  const payables = new Float64Array(companyCount);
  amounts.forEach((owed, invoice) => {
    payables[debtor[invoice]] += owed;
  });
  return payables;
}
