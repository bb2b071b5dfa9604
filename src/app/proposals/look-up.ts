import type { NamedCover } from "../../domain/cover.js";
import { onlyLends } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { readPositions } from "../../ledger/proposals/read-lines.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import type { Context } from "../context.js";

export function showProposal({ ledger }: Context, id: number): Promise<StoredProposal> {
  return readLedger(ledger, (tx) => readProposal(tx, id));
}

/** The companies' covers in each of the proposals in turn; null for one that only lends, within one currency, or is pruned. */
export function coversIn({ ledger }: Context, proposals: readonly StoredProposal[]): Promise<(NamedCover[] | null)[]> {
  return readLedger(ledger, async (tx) => {
    const covers: (NamedCover[] | null)[] = [];
    for (const proposal of proposals)
      covers.push(onlyLends(proposal) || proposal.prunedAt ? null : await readPositions(tx, proposal));
    return covers;
  });
}
