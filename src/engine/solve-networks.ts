import { localDate } from "../domain/local-date.js";
import type { NamedNetwork } from "../domain/network.js";
import { closenessOf } from "../domain/paper-settings.js";
import type { Proposal } from "../domain/proposal.js";
import { findCandidates } from "../graph/memory/find-candidates.js";
import { clearNetwork } from "./clear-network.js";
import { parseSetting } from "./pose-problem.js";
import { type SolveOptions, withTimeShare } from "./solve-options.js";
import type { Observers } from "./threads/run-solver.js";

/** The credit limit that a file gives a company in a currency, if any. */
export type FileLimit = (companyId: string, currency: string) => bigint | null;

export interface CreditPolicy {
  readonly limitOf?: FileLimit;
  /** A plain decimal, for every company that `limitOf` does not know. */
  readonly defaultLimit?: string;
}

/** Clears each currency with no database. */
export async function solveNetworks(
  networks: readonly NamedNetwork[],
  { options, credit }: { options: SolveOptions; credit: CreditPolicy },
  observers: Observers,
): Promise<Proposal[]> {
  const allInvoices = networks.reduce((sum, { network }) => sum + network.amount.length, 0);
  const allLimits = networks.map((named) => limitsOf(named, credit));
  const today = localDate();
  const proposals: Proposal[] = [];
  for (const [index, { currency, network, dueDates }] of networks.entries()) {
    observers.progress?.("finding candidates");
    const candidates = findCandidates(network, closenessOf(options.paper, currency));
    const overdue = Uint8Array.from(dueDates, (dueDate) => +(dueDate !== null && dueDate < today));
    const input = { currency, network, candidates, limits: allLimits[index], overdue };
    proposals.push(await clearNetwork(input, withTimeShare(options, network.amount.length, allInvoices), observers));
  }
  return proposals;
}

export function limitsOf({ currency, companyIds }: NamedNetwork, credit: CreditPolicy): Float64Array | null {
  const { limitOf, defaultLimit } = credit;
  if (!limitOf && defaultLimit === undefined) return null;
  const fallback = defaultLimit === undefined ? Infinity : parseSetting("default limit", defaultLimit, currency);
  return Float64Array.from(companyIds, (companyId) => Number(limitOf?.(companyId, currency) ?? fallback));
}
