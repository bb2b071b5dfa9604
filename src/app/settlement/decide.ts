import type { Progress } from "../../domain/progress.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { type Change, changeLedger } from "../../ledger/change-ledger.js";
import { withLedger } from "../../ledger/ledger.js";
import { changeStatus } from "../../ledger/proposals/change-status.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { settleProposal } from "../../ledger/proposals/settle.js";
import { changeStores } from "../change.js";
import type { StoreSettings } from "../settings.js";
import { requireOpen, requireStillPossible } from "./obstacles.js";

export interface Decision {
  readonly id: number;
  readonly status: "published" | "confirmed" | "cancelled";
  readonly note: string | null;
}

export interface Decided {
  readonly proposal: StoredProposal;
  /** It had that status already, so nothing was done. */
  readonly repeated: boolean;
}

/** Publishes, confirms or cancels a proposal in one transaction. A repeat changes nothing. */
export function decide(stores: StoreSettings, decision: Decision, progress: Progress = () => {}): Promise<Decided> {
  return withLedger(stores, (ledger) =>
    decision.status === "confirmed"
      ? changeStores(stores, ledger, progress, (change) => apply(change, decision, progress))
      : changeLedger(ledger, (tx, version) => apply({ tx, version }, decision, progress)),
  );
}

async function apply(change: Change, { id, status, note }: Decision, progress: Progress): Promise<Decided> {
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
  await changeStatus(tx, id, status, note);
  return { proposal: await readProposal(tx, id), repeated: false };
}
