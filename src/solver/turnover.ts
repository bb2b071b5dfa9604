import type { Network } from "../domain/network.js";

/** What each company owes and is owed when every invoice counts. Its own cash counts as owed to it. */
export interface Turnover {
  readonly owes: Float64Array;
  readonly isOwed: Float64Array;
  readonly total: number;
}

export function turnoverOf({ companyCount, debtor, creditor, amount }: Network, cash?: Float64Array | null): Turnover {
  const owes = new Float64Array(companyCount);
  const isOwed = cash?.slice() ?? new Float64Array(companyCount);
  let total = 0;
  for (let invoice = 0; invoice < amount.length; invoice++) {
    owes[debtor[invoice]] += amount[invoice];
    isOwed[creditor[invoice]] += amount[invoice];
    total += amount[invoice];
  }
  return { owes, isOwed, total };
}

/** The node of every company that only pays and whose limit cannot bind: all it pays is borrowed. */
export const ONLY_PAYS = -1;
/** The node of every company that only receives: it never borrows. */
export const ONLY_RECEIVES = -2;

/** Numbers from 0 the companies whose loan depends on what else they settle; the others need no deciding. */
export function numberDecided(
  { owes, isOwed }: Turnover,
  limits: Float64Array | null,
): { nodeOf: Int32Array; companyOf: Int32Array } {
  const decided: number[] = [];
  const nodeOf = Int32Array.from(owes, (owed, company) => {
    if (owed === 0) return ONLY_RECEIVES;
    if (isOwed[company] === 0 && !(limits && limits[company] < owed)) return ONLY_PAYS;
    return decided.push(company) - 1;
  });
  return { nodeOf, companyOf: Int32Array.from(decided) };
}
