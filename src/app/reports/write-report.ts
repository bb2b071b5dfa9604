import type { Progress } from "../../domain/progress.js";
import type { Report } from "../../domain/report.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { type Database, withLedger } from "../../ledger/ledger.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { publishedProposalIds } from "../../ledger/proposals/reservations.js";
import { loadProposalNetwork } from "../../ledger/proposals/snapshot.js";
import { staleInvoices } from "../../ledger/proposals/stale-invoices.js";
import { readPastRuns } from "../../ledger/reports/past-runs.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { reportHtml } from "../../report/page/report-html.js";
import { standingOf } from "../../report/standing.js";
import type { StoreSettings } from "../settings.js";
import { frontierAround } from "./frontier-around.js";
import { loadAccounts } from "./load-accounts.js";

export interface ReportRequest {
  readonly proposalId: number;
  readonly path: string;
  readonly withFrontier: boolean;
  readonly threads: number | null;
}

/** The frontier is traced after the ledger is closed, so that no other command waits for it. */
export async function writeReport(stores: StoreSettings, request: ReportRequest, progress: Progress): Promise<void> {
  const { proposalId, path, withFrontier, threads } = request;
  await checkWritable(path);
  progress("Reading the proposal");
  const [facts, snapshot] = await withLedger(stores, (ledger) =>
    readLedger(
      ledger,
      async (tx) =>
        [await readFacts(tx, proposalId), withFrontier ? await loadProposalNetwork(tx, proposalId) : null] as const,
    ),
  );
  const frontier = snapshot ? await frontierAround(facts.proposal, snapshot, threads, progress) : [];
  progress("Drawing the report");
  await writeWhole(path, reportHtml({ ...facts, frontier }));
}

async function readFacts(tx: Database, id: number): Promise<Omit<Report, "frontier">> {
  const proposal = await readProposal(tx, id);
  const isOpen = standingOf(proposal.status) === "open";
  const stale = isOpen ? await staleInvoices(tx, id, await publishedProposalIds(tx, proposal.currency, id)) : null;
  const [accounts, runs] = [await loadAccounts(tx, proposal), await readPastRuns(tx, proposal)];
  return { proposal, accounts, runs, changedInvoices: stale?.count ?? 0 };
}
