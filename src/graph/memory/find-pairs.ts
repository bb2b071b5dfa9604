import type { Network } from "../../domain/network.js";
import type { CandidateCollector } from "../candidate-collector.js";
import { listAt, listsByKey } from "../invoice-lists.js";

/** The twin of cypher/bilateral-pairs.cypher. */
export function findPairs({ companyCount, debtor, creditor }: Network, collector: CandidateCollector): void {
  const lower = debtor.map((company, invoice) => Math.min(company, creditor[invoice]));
  const higher = debtor.map((company, invoice) => Math.max(company, creditor[invoice]));
  const byLower = listsByKey(lower, companyCount);
  for (let company = 0; company < companyCount; company++) {
    const invoices = listAt(byLower, company).sort((left, right) => higher[left] - higher[right]);
    for (let first = 0, end = 0; first < invoices.length; first = end) {
      let owedCount = 0;
      for (; end < invoices.length && higher[invoices[end]] === higher[invoices[first]]; end++) {
        if (debtor[invoices[end]] === company) owedCount++;
      }
      if (owedCount > 0 && owedCount < end - first) collector.addPair(invoices.subarray(first, end));
    }
  }
}
