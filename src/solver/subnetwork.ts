import type { Candidates } from "../domain/candidates.js";
import type { SolveRequest } from "./request.js";
import { sharedCandidates, sharedProblem } from "./shared-memory.js";
import { turnoverOf } from "./turnover.js";

export const LEFT_OUT = -1;

/** The same request on fewer invoices. Companies keep their numbers. */
export interface Subnetwork {
  readonly request: SolveRequest;
  /** By invoice of the whole network: its number here, or LEFT_OUT. `kept` is the way back. */
  readonly placeOf: Int32Array;
  readonly kept: Int32Array;
  wholeSelection(selected: Uint8Array): Uint8Array;
}

export function subnetwork(request: SolveRequest, leftOut: Int32Array): Subnetwork {
  const { network } = request.problem;
  const placeOf = new Int32Array(network.amount.length);
  for (const invoice of leftOut) placeOf[invoice] = LEFT_OUT;
  const remains = (_: number, invoice: number): boolean => placeOf[invoice] !== LEFT_OUT;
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
      problem: sharedProblem({ ...request.problem, network: rest, cash }),
      candidates: sharedCandidates(candidatesAmong(request, placeOf)),
      overdue: request.overdue?.filter(remains) ?? null,
    },
    placeOf,
    kept,
    wholeSelection: (selected) => Uint8Array.from(placeOf, (place) => (place === LEFT_OUT ? 0 : selected[place])),
  };
}

function candidatesAmong({ candidates: { pairs, paths }, problem }: SolveRequest, placeOf: Int32Array): Candidates {
  const { debtor } = problem.network;
  const remains = (invoice: number): boolean => placeOf[invoice] !== LEFT_OUT;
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
