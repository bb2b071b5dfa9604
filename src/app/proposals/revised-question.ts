import type { LedgerNetwork } from "../../domain/open-invoices.js";
import { closenessOf } from "../../domain/paper-settings.js";
import type { ProposalNetwork, StoredProposal, WithdrawalCause } from "../../domain/stored-proposal.js";
import { findCandidates } from "../../graph/memory/find-candidates.js";
import { NetworkBuilder } from "../../graph/network-builder.js";
import type { Database } from "../../ledger/ledger.js";
import { readNetwork } from "./load-network.js";
import type { FileFacts } from "./run/credit-room.js";
import { completeQuestion, termsNow } from "./run/load-questions.js";
import type { RunSettings } from "./run/run-request.js";
import type { Question } from "./run/solve-and-store.js";

/** A stored proposal with all that a withdrawal starts from. */
export interface Original {
  readonly proposal: StoredProposal;
  readonly settings: RunSettings;
  readonly snapshot: ProposalNetwork;
  readonly settled: Float64Array;
}

export interface RevisedQuestion extends Question {
  /** By ledger id: the named invoices, and those that changed. */
  readonly withdrawn: ReadonlyMap<number, WithdrawalCause>;
}

/**
 * The original's own network, less the named invoices and any that are no longer open, eligible and free. One of
 * which less is open stays, at its new amount. Nothing is ever added to it, so what one withdrawal took out
 * stays out of the next.
 */
export async function revisedQuestion(
  tx: Database,
  { proposal: { id, currency }, settings, snapshot, settled }: Original,
  named: ReadonlyMap<number, WithdrawalCause>,
): Promise<RevisedQuestion> {
  const terms = await termsNow(tx, currency, settings, id);
  const amounts = amountsStillOpen(await readNetwork(tx, currency, terms.eligibility), snapshot);
  const withdrawn = new Map(named);
  const kept: number[] = [];
  snapshot.invoiceIds.forEach((invoiceId, invoice) => {
    if (named.has(invoiceId)) return;
    if (amounts[invoice] > 0) kept.push(invoice);
    else withdrawn.set(invoiceId, "changed");
  });
  const remaining = subNetwork({ ...snapshot, network: { ...snapshot.network, amount: amounts } }, kept);
  const candidates = findCandidates(remaining.network, closenessOf(settings.options.paper, currency));
  const question = await completeQuestion(
    tx,
    { ...remaining, candidates },
    terms,
    carriedOver(snapshot, remaining.companyIds),
  );
  const previous = Float64Array.from(kept, (invoice) => Math.min(settled[invoice], amounts[invoice]));
  return { ...question, previous, withdrawn };
}

/** 0 for an invoice that is gone, and for one of which more is open than its companies were told. */
function amountsStillOpen(now: LedgerNetwork, { invoiceIds, network }: LedgerNetwork): Float64Array {
  let present = 0;
  return Float64Array.from(invoiceIds, (invoiceId, invoice) => {
    while (now.invoiceIds[present] < invoiceId) present++;
    const open = now.invoiceIds[present] === invoiceId ? now.network.amount[present] : 0;
    return open <= network.amount[invoice] ? open : 0;
  });
}

function subNetwork({ network, invoiceIds, companyIds }: LedgerNetwork, kept: readonly number[]): LedgerNetwork {
  const { debtor, creditor, amount } = network;
  const sum = BigInt(kept.reduce((total, invoice) => total + amount[invoice], 0));
  const builder = new NetworkBuilder({ count: kept.length, sum });
  for (const invoice of kept) {
    builder.add(invoiceIds[invoice], companyIds[debtor[invoice]], companyIds[creditor[invoice]], amount[invoice]);
  }
  return builder.finish();
}

function carriedOver({ companyIds, fileLimits, limited }: ProposalNetwork, remainingIds: Int32Array): FileFacts {
  const indices = new Map(Array.from(companyIds, (companyId, company) => [companyId, company]));
  const earlier = Array.from(remainingIds, (companyId) => indices.get(companyId) as number);
  return {
    fileLimits: fileLimits && Float64Array.from(earlier, (company) => fileLimits[company]),
    limited: limited && Uint8Array.from(earlier, (company) => limited[company]),
  };
}
