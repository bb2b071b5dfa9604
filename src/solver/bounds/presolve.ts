import { type Certificate, OVER_LIMIT, splitOn } from "../../domain/certificate.js";
import { adjacencyOf } from "../adjacency.js";
import type { Problem } from "../problem.js";
import type { SolveRequest } from "../request.js";
import { LEFT_OUT, subnetwork } from "../subnetwork.js";
import { turnoverOf } from "../turnover.js";

/** A request without the invoices that no answer can settle, and the way back from it. */
export interface Presolved {
  readonly request: SolveRequest;
  wholeSelection(selected: Uint8Array): Uint8Array;
  wholeCertificate(certificate: Certificate): Certificate;
}

export function presolve(request: SolveRequest): Presolved {
  const { network, target, cash } = request.problem;
  const ruledOut = ruleOut(request.problem);
  // With nothing to lend, companies' cash is a hard limit, and the search is far better at limits than at a budget of 0.
  const hasOnlyCash = cash && target.kind === "financing" && target.atMost === 0;
  if (ruledOut.length === 0 && !hasOnlyCash)
    return { request, wholeSelection: (same) => same, wholeCertificate: (same) => same };
  const limits = hasOnlyCash ? new Float64Array(network.companyCount) : request.problem.limits;
  const rest = subnetwork({ ...request, problem: { ...request.problem, limits } }, ruledOut);
  return {
    ...rest,
    wholeCertificate: (certificate) => ({
      ...certificate,
      ruledOut,
      prices: rest.placeOf.map((place) => (place === LEFT_OUT ? 0 : certificate.prices[place])),
      cases: certificate.cases.map((step) => (step < OVER_LIMIT ? splitOn(rest.kept[splitOn(step)]) : step)),
    }),
  };
}

/**
 * The invoices that are too large for their debtor to pay, or for their creditor to take: payouts equal loans plus
 * pay-ins, so a budget caps them too. Each one that goes leaves less to its companies, so the order is the proof.
 */
export function ruleOut({ network, target, limits, cash }: Problem): Int32Array {
  const budget = target.kind === "financing" ? target.atMost : Infinity;
  if (!limits && budget === Infinity) return new Int32Array(0);
  const { amount, debtor, creditor } = network;
  const { owes, isOwed } = turnoverOf(network, cash);
  const payoutMax = budget + (cash?.reduce((sum, own) => sum + own, 0) ?? 0);
  const { outgoing, incoming } = adjacencyOf(network);
  const sides = [
    { ...outgoing, room: (company: number) => isOwed[company] + Math.min(budget, limits?.[company] ?? Infinity) },
    { ...incoming, room: (company: number) => owes[company] + payoutMax },
  ].map((side) => ({ ...side, end: side.start.slice(1) }));
  const isOut = new Uint8Array(amount.length);
  const ruledOut: number[] = [];
  const waiting = Array.from(owes.keys());
  for (let company = waiting.pop(); company !== undefined; company = waiting.pop()) {
    for (const { start, invoices, end, room } of sides) {
      while (end[company] > start[company] && amount[invoices[end[company] - 1]] > room(company)) {
        const invoice = invoices[--end[company]];
        if (isOut[invoice]) continue;
        isOut[invoice] = 1;
        ruledOut.push(invoice);
        owes[debtor[invoice]] -= amount[invoice];
        isOwed[creditor[invoice]] -= amount[invoice];
        waiting.push(debtor[invoice], creditor[invoice]);
      }
    }
  }
  return Int32Array.from(ruledOut);
}
