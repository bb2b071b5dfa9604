import type { Network } from "../../domain/network.js";
import { rejectUnless } from "./reject.js";

/** What any answer must keep to. Null stands for no limit and no budget. */
export interface AnswerConstraints {
  readonly budget: bigint | null;
  limitOf(company: number): bigint | null;
  /** Infinity for a company that pays in whatever it lacks. */
  cashOf(company: number): number;
}

/** Rechecks, in their order, that no answer can settle the listed invoices, and marks them. */
export function recheckRuledOut(network: Network, ruledOut: Int32Array, terms: AnswerConstraints): Uint8Array {
  const { companyCount, debtor, creditor, amount } = network;
  const isOut = new Uint8Array(amount.length);
  if (ruledOut.length === 0) return isOut;
  const [owes, isOwed] = [new BigInt64Array(companyCount), new BigInt64Array(companyCount)];
  const count = (invoice: number, change: bigint): void => {
    owes[debtor[invoice]] += change;
    isOwed[creditor[invoice]] += change;
  };
  for (let invoice = 0; invoice < amount.length; invoice++) count(invoice, BigInt(amount[invoice]));
  const cash = owes.map((owed, company) => usableCash(terms.cashOf(company), owed));
  const allCash = cash.reduce((sum, own) => sum + own, 0n);
  for (const invoice of ruledOut) {
    rejectUnless(isOut[invoice] === 0, "its certificate rules out an invoice that is not there");
    const size = BigInt(amount[invoice]);
    const leastLoan = size - isOwed[debtor[invoice]] - cash[debtor[invoice]];
    // Payouts equal loans plus pay-ins.
    const leastFinancing = size - owes[creditor[invoice]] - allCash;
    const isImpossible = exceeds(leastLoan, terms.limitOf(debtor[invoice])) || exceeds(leastFinancing, terms.budget);
    rejectUnless(isImpossible, "its certificate rules out an invoice that could be settled");
    isOut[invoice] = 1;
    count(invoice, -size);
  }
  return isOut;
}

export function usableCash(offered: number, owes: bigint): bigint {
  return owes < offered ? owes : BigInt(offered);
}

function exceeds(amount: bigint, cap: bigint | null): boolean {
  return cap !== null && amount > cap;
}
