import { SetoffError } from "../../domain/errors.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { changeStatus } from "../../ledger/proposals/change-status.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { paymentFileExportedAt, requireReversible, unsettleProposal } from "../../ledger/proposals/unsettle.js";
import { change } from "../change.js";
import type { Context } from "../context.js";

export interface Reversed {
  readonly proposal: StoredProposal;
  /** It was reversed already, so nothing was done. */
  readonly repeated: boolean;
  /** Money may have moved, which no change of the ledger brings back. */
  readonly warning: string | null;
}

/** Takes back a confirmation, its loans and its pay-ins due in one transaction. A repeat changes nothing. */
export function reverse(context: Context, id: number, note: string | null = null): Promise<Reversed> {
  return change(context, { action: "reverse", touchesInvoices: true }, async (change) => {
    const { tx } = change;
    const proposal = await readProposal(tx, id);
    if (proposal.status === "reversed") return { proposal, repeated: true, warning: null };
    requireConfirmed(proposal, "there is nothing to reverse");
    await requireReversible(tx, proposal);
    context.progress("Opening the invoices again");
    await unsettleProposal(change, proposal);
    await changeStatus(change, id, "reversed", note);
    const exportedAt = proposal.financing + proposal.payIn === 0n ? null : await paymentFileExportedAt(tx, id);
    return { proposal: await readProposal(tx, id), repeated: false, warning: exportedAt && exportWarning(exportedAt) };
  });
}

export function requireConfirmed({ id, status }: StoredProposal, consequence: string): void {
  if (status === "confirmed") return;
  throw new SetoffError(`proposal ${id} is ${status}, so ${consequence}`, {
    code: "proposal_not_confirmed",
    facts: { proposal_id: id, status },
  });
}

function exportWarning(exportedAt: Date | "unknown"): string {
  const exported =
    exportedAt === "unknown"
      ? "it was confirmed before the journal began, so its payment file may have been exported"
      : `its payment file was exported on ${exportedAt.toISOString().slice(0, 10)}`;
  return `${exported}. If the bank has that file, stop or recall the payouts: setoff moves no money`;
}
