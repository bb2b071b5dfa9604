import type { Certificate } from "../../domain/certificate.js";
import type { Network } from "../../domain/network.js";
import type { FlowSolution } from "../flow/settle-in-part.js";

/** The flow bound: every company has a single case, priced at what cash is worth there. */
export function flowCertificate(network: Network, { leverage, cashValue }: FlowSolution): Certificate {
  const prices = network.debtor.map((debtor) => cashValue[debtor]);
  return { reward: 1, penalty: leverage, prices, cases: cashValue, searchedBound: null };
}
