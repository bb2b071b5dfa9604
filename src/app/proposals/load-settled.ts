import { SetoffError } from "../../domain/errors.js";
import type { Database } from "../../ledger/ledger.js";
import { type ProposalLine, readLines } from "../../ledger/proposals/read-lines.js";

/** What a stored proposal settles of each invoice of its snapshot. `visit` sees each line with its index there. */
export async function loadSettled(
  tx: Database,
  proposalId: number,
  invoiceIds: Int32Array,
  visit?: (line: ProposalLine, invoice: number) => void,
): Promise<Float64Array> {
  const settled = new Float64Array(invoiceIds.length);
  let invoice = 0;
  for await (const page of readLines(tx, proposalId)) {
    for (const line of page) {
      while (invoiceIds[invoice] < line.invoiceId) invoice++;
      if (invoiceIds[invoice] !== line.invoiceId) {
        throw new SetoffError(`proposal ${proposalId} lists invoice id ${line.invoiceId}, which its run never saw`, {
          code: "proposal_damaged",
          facts: { proposal_id: proposalId },
        });
      }
      settled[invoice] = Number(line.baseAmount ?? line.amount);
      visit?.(line, invoice);
    }
  }
  return settled;
}
