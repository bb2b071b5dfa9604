import type { StoredProposal } from "../../domain/stored-proposal.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { loadProposalNetwork } from "../../ledger/proposals/snapshot.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";
import { type Selection, selectionCsv } from "../../report/selection-csv.js";
import type { Context } from "../context.js";
import { loadSettled } from "./load-settled.js";

/** What the stored proposals settle, by the names that people know, as CSV. */
export async function selectionFileOf(
  { ledger }: Context,
  proposals: readonly StoredProposal[],
): Promise<Iterable<string>> {
  return selectionCsv(await readLedger(ledger, (tx) => selectionsOf(tx, proposals)));
}

async function selectionsOf(tx: Database, proposals: readonly StoredProposal[]): Promise<Selection[]> {
  const selections: Selection[] = [];
  for (const { id, currency } of proposals) {
    const { network, invoiceIds, companyIds, ownAmounts } = await loadProposalNetwork(tx, id);
    const invoiceNumbers = new Array<string>(invoiceIds.length);
    const currencies = new Array<string>(invoiceIds.length);
    const settled = await loadSettled(tx, id, invoiceIds, (line, invoice) => {
      invoiceNumbers[invoice] = line.number;
      currencies[invoice] = line.currency;
    });
    const own = ownAmounts ? { amounts: ownAmounts, currencies } : undefined;
    selections.push({
      own,
      currency,
      network,
      invoiceNumbers,
      companyIds: await companyCodesOf(tx, companyIds),
      settled,
    });
  }
  return selections;
}
