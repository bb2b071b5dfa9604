import type { Progress } from "../../domain/progress.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Change } from "../../ledger/change-ledger.js";
import { changeStatus } from "../../ledger/proposals/change-status.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { settleProposal } from "../../ledger/proposals/settle.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { requireOpen, requireStillPossible } from "../proposals/obstacles.js";

export interface ProposalDecision {
  readonly id: number;
  readonly status: "published" | "confirmed" | "cancelled";
  readonly note: string | null;
}

export interface Decided {
  readonly proposal: StoredProposal;
  /** It had that status already, so nothing was done. */
  readonly repeated: boolean;
}

const ACTIONS = { published: "publish", confirmed: "confirm", cancelled: "cancel" };

/** Publishes, confirms or cancels a proposal in one transaction. A repeat changes nothing. */
export function decide(context: Context, decision: ProposalDecision): Promise<Decided> {
  const kind = { action: ACTIONS[decision.status], touchesInvoices: decision.status === "confirmed" };
  return change(context, kind, (change) => apply(change, decision, context.progress));
}

async function apply(change: Change, { id, status, note }: ProposalDecision, progress: Progress): Promise<Decided> {
  const { tx } = change;
  const proposal = await readProposal(tx, id);
  if (proposal.status === status) return { proposal, repeated: true };
  requireOpen(proposal, status);
  if (status !== "cancelled") {
    progress("Checking invoices and credit limits");
    await requireStillPossible(tx, proposal, status);
  }
  if (status === "confirmed") {
    progress("Settling the invoices");
    await settleProposal(change, proposal);
  }
  await changeStatus(change, id, status, note);
  return { proposal: await readProposal(tx, id), repeated: false };
}
