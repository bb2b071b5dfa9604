import type { LedgerNetwork } from "../../domain/open-invoices.js";
import type { OwnAmounts } from "../../domain/rates.js";
import type { ProposalNetwork, StoredProposal, WithdrawalCause } from "../../domain/stored-proposal.js";
import { NetworkBuilder } from "../../graph/network-builder.js";
import type { Database } from "../../ledger/ledger.js";
import type { FileFacts } from "./run/credit-room.js";
import { type AskedNetwork, completeQuestion, readAsked, termsNow } from "./run/load-questions.js";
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
  { proposal, settings, snapshot, settled }: Original,
  named: ReadonlyMap<number, WithdrawalCause>,
): Promise<RevisedQuestion> {
  const terms = await termsNow(tx, proposal, settings, proposal.id);
  const now = await readAsked(tx, proposal.currencies, terms);
  const places = placesStillOpen(now, snapshot);
  const withdrawn = new Map(named);
  const kept: number[] = [];
  snapshot.invoiceIds.forEach((invoiceId, invoice) => {
    if (named.has(invoiceId)) return;
    if (places[invoice] >= 0) kept.push(invoice);
    else withdrawn.set(invoiceId, "changed");
  });
  const amounts = Float64Array.from(places, (place) => now.network.amount[place] ?? 0);
  const remaining = subNetwork({ ...snapshot, network: { ...snapshot.network, amount: amounts } }, kept);
  const own =
    now.own &&
    ownAmountsAt(
      now.own,
      kept.map((invoice) => places[invoice]),
    );
  const question = await completeQuestion(
    tx,
    { ...remaining, own },
    terms,
    carriedOver(snapshot, remaining.companyIds),
  );
  const previous = Float64Array.from(kept, (invoice) => Math.min(settled[invoice], amounts[invoice]));
  return { ...question, previous, withdrawn };
}

/** Each invoice's index today: -1 for one that is gone, and for one of which more is open than its companies were told. */
function placesStillOpen(now: AskedNetwork, { invoiceIds, network, ownAmounts }: ProposalNetwork): Int32Array {
  const [owedNow, owedThen] = [now.own?.amounts ?? now.network.amount, ownAmounts ?? network.amount];
  let present = 0;
  return invoiceIds.map((invoiceId, invoice) => {
    while (now.invoiceIds[present] < invoiceId) present++;
    return now.invoiceIds[present] === invoiceId && owedNow[present] <= owedThen[invoice] ? present : -1;
  });
}

function ownAmountsAt({ amounts, currencies }: OwnAmounts, places: readonly number[]): OwnAmounts {
  return {
    amounts: Float64Array.from(places, (place) => amounts[place]),
    currencies: places.map((place) => currencies[place]),
  };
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

function carriedOver(
  { companyIds, fileLimits, limited, fileCash }: ProposalNetwork,
  remainingIds: Int32Array,
): FileFacts {
  const indices = new Map(Array.from(companyIds, (companyId, company) => [companyId, company]));
  const earlier = Array.from(remainingIds, (companyId) => indices.get(companyId) as number);
  return {
    fileLimits: fileLimits && Float64Array.from(earlier, (company) => fileLimits[company]),
    fileCash: fileCash && Float64Array.from(earlier, (company) => fileCash[company]),
    limited: limited && Uint8Array.from(earlier, (company) => limited[company]),
  };
}
