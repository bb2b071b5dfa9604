import type { Candidates } from "../../domain/candidates.js";
import { type Certificate, OVER_LIMIT, splitOn } from "../../domain/certificate.js";
import { adjacencyOf } from "../adjacency.js";
import type { Problem } from "../problem.js";
import type { SolveRequest } from "../request.js";
import { sharedCandidates, sharedProblem } from "../shared-memory.js";
import { turnoverOf } from "../turnover.js";

/** A request without the invoices that no answer can settle, and the way back from it. */
export interface Presolved {
  readonly request: SolveRequest;
  wholeSelection(selected: Uint8Array): Uint8Array;
  wholeCertificate(certificate: Certificate): Certificate;
}

const RULED_OUT = -1;

export function presolve(request: SolveRequest): Presolved {
  const { network } = request.problem;
  const ruledOut = ruleOut(request.problem);
  const { target } = request.problem;
  // With nothing to lend, companies' cash is a hard limit, and the search is far better at limits than at a budget of 0.
  const hasOnlyCash = request.problem.cash && target.kind === "financing" && target.atMost === 0;
  const limits = hasOnlyCash ? new Float64Array(network.companyCount) : request.problem.limits;
  if (ruledOut.length === 0 && !hasOnlyCash)
    return { request, wholeSelection: (same) => same, wholeCertificate: (same) => same };
  const placeOf = new Int32Array(network.amount.length);
  for (const invoice of ruledOut) placeOf[invoice] = RULED_OUT;
  const remains = (_: number, invoice: number): boolean => placeOf[invoice] !== RULED_OUT;
  const kept = placeOf.map((_, invoice) => invoice).filter(remains);
  for (let place = 0; place < kept.length; place++) placeOf[kept[place]] = place;
  const rest = {
    companyCount: network.companyCount,
    debtor: network.debtor.filter(remains),
    creditor: network.creditor.filter(remains),
    amount: network.amount.filter(remains),
  };
  const { owes } = turnoverOf(rest);
  const cash = request.problem.cash?.map((own, company) => Math.min(own, owes[company]));
  return {
    request: {
      ...request,
      problem: sharedProblem({ ...request.problem, network: rest, limits, cash }),
      candidates: sharedCandidates(candidatesAmong(request, placeOf)),
    },
    wholeSelection: (selected) => Uint8Array.from(placeOf, (place) => (place === RULED_OUT ? 0 : selected[place])),
    wholeCertificate: (certificate) => ({
      ...certificate,
      ruledOut,
      prices: placeOf.map((place) => (place === RULED_OUT ? 0 : certificate.prices[place])),
      cases: certificate.cases.map((step) => (step < OVER_LIMIT ? splitOn(kept[splitOn(step)]) : step)),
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

function candidatesAmong({ candidates: { pairs, paths }, problem }: SolveRequest, placeOf: Int32Array): Candidates {
  const { debtor } = problem.network;
  const remains = (invoice: number): boolean => placeOf[invoice] !== RULED_OUT;
  const start = [0];
  const invoices: number[] = [];
  for (let pair = 0; pair + 1 < pairs.start.length; pair++) {
    const left = pairs.invoices.subarray(pairs.start[pair], pairs.start[pair + 1]).filter(remains);
    if (left.every((invoice) => debtor[invoice] === debtor[left[0]])) continue;
    for (const invoice of left) invoices.push(placeOf[invoice]);
    start.push(invoices.length);
  }
  const ofWholePaths = (ends: Int32Array): Int32Array =>
    ends.filter((_, path) => remains(paths.incoming[path]) && remains(paths.outgoing[path])).map((end) => placeOf[end]);
  return {
    pairs: { start: Int32Array.from(start), invoices: Int32Array.from(invoices) },
    paths: { incoming: ofWholePaths(paths.incoming), outgoing: ofWholePaths(paths.outgoing) },
  };
}
