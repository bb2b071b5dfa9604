import { ATTENTION_KINDS, type Attention, type AttentionItem } from "../../domain/attention.js";
import { SetoffError } from "../../domain/errors.js";
import { type Dismissal, setDismissed } from "../../ledger/attention/dismissals.js";
import { readStoredAttention } from "../../ledger/attention/read-attention.js";
import type { Database } from "../../ledger/ledger.js";
import { listProposals } from "../../ledger/proposals/read-proposal.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { requireStillPossible } from "../proposals/obstacles.js";

const EVERY_PROPOSAL = 2 ** 31 - 1;

/** All that needs a person, the most urgent kind first. */
export async function readAttention(tx: Database): Promise<Attention[]> {
  const found = await readStoredAttention(tx);
  const items = await outdatedProposals(tx);
  if (items.length > 0) found.push({ kind: "outdated_proposal", count: items.length, items });
  return ATTENTION_KINDS.flatMap((wanted) => found.filter(({ kind }) => kind === wanted));
}

export function dismissItems(context: Context, dismissal: Dismissal): Promise<number[]> {
  const action = dismissal.dismissed ? "dismiss" : "restore";
  return change(context, { action, touchesInvoices: false }, (change) => setDismissed(change, dismissal));
}

/** By the very check that a confirmation makes. One that is merely proposed is replaced by the next run. */
async function outdatedProposals(tx: Database): Promise<AttentionItem[]> {
  const items: AttentionItem[] = [];
  for (const proposal of (await listProposals(tx, { status: "published", limit: EVERY_PROPOSAL })).items.toReversed()) {
    try {
      await requireStillPossible(tx, proposal, "confirmed");
    } catch (error) {
      if (!(error instanceof SetoffError) || error.code === "ledger_connection_lost") throw error;
      items.push({ id: proposal.id, detail: obstacleIn(error), currency: proposal.currency, amount: null });
    }
  }
  return items;
}

/** A refusal has a line for its verdict, and then titled lists of obstacles. */
function obstacleIn({ message }: SetoffError): string {
  const [verdict, title, first, ...more] = message.split("\n");
  return first === undefined ? verdict : `${title} ${first.trim()}${more.length > 0 ? ", and more" : ""}`;
}
