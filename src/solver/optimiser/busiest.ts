import { ruleOut } from "../bounds/presolve.js";
import type { Configuration } from "../configuration.js";
import type { SolveRequest } from "../request.js";
import { type Subnetwork, subnetwork } from "../subnetwork.js";

/** A company ranks by its settled invoices to this power, times their sum to the rest: many invoices balance well. */
const COUNT_WEIGHT = 0.8;

/** The companies that take part in a selection, busiest first. */
export function busiestFirst({ network, selected }: Configuration): Int32Array {
  const [count, sum] = [new Float64Array(network.companyCount), new Float64Array(network.companyCount)];
  for (const ends of [network.debtor, network.creditor]) {
    ends.forEach((company, invoice) => {
      count[company] += selected[invoice];
      sum[company] += selected[invoice] * network.amount[invoice];
    });
  }
  const score = count.map((settled, company) => settled ** COUNT_WEIGHT * sum[company] ** (1 - COUNT_WEIGHT));
  return Int32Array.from(count.keys())
    .filter((company) => count[company] > 0)
    .sort((left, right) => score[right] - score[left] || left - right);
}

/** The invoices among these companies, or among all, without those that force a larger mismatch than the one given. */
export function networkAmong(request: SolveRequest, companies: Int32Array | null, mismatchMax: number): Subnetwork {
  const { companyCount, debtor, creditor } = request.problem.network;
  const stays = new Uint8Array(companyCount).fill(companies ? 0 : 1);
  for (const company of companies ?? []) stays[company] = 1;
  const outside = debtor
    .map((_, invoice) => invoice)
    .filter((invoice) => !stays[debtor[invoice]] || !stays[creditor[invoice]]);
  const inside = subnetwork(request, outside);
  const lumps = ruleOut({ ...inside.request.problem, target: { kind: "financing", atMost: mismatchMax } });
  return subnetwork(request, Int32Array.from([...outside, ...lumps.map((lump) => inside.kept[lump])]));
}
