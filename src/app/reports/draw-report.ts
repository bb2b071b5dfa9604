import type { Report } from "../../domain/report.js";
import type { ProposalNetwork, StoredProposal } from "../../domain/stored-proposal.js";
import type { Observers } from "../../engine/threads/run-solver.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { publishedProposalIds } from "../../ledger/proposals/reservations.js";
import { loadProposalNetwork } from "../../ledger/proposals/snapshot.js";
import { staleInvoices } from "../../ledger/proposals/stale-invoices.js";
import { readPastRuns } from "../../ledger/reports/past-runs.js";
import { readLeftOut } from "../../ledger/runs/left-out.js";
import type { FileContent } from "../../report/files/write-whole.js";
import { reportHtml } from "../../report/page/report-html.js";
import { phaseOf } from "../../report/proposal-phase.js";
import type { Context } from "../context.js";
import { readRunSettings } from "../proposals/run/read-run-settings.js";
import { eligibilityIn } from "../proposals/run/run-request.js";
import { frontierAround } from "./frontier-around.js";
import { loadAccounts } from "./load-accounts.js";

export interface ReportFacts extends Omit<Report, "frontier"> {
  /** Null leaves the frontier out. */
  readonly snapshot: ProposalNetwork | null;
}

export function readReport({ ledger, progress }: Context, id: number, withFrontier: boolean): Promise<ReportFacts> {
  progress("Reading the proposal");
  return readLedger(ledger, async (tx) => ({
    ...(await readFacts(tx, id)),
    snapshot: withFrontier ? await loadProposalNetwork(tx, id) : null,
  }));
}

/** The report as HTML. Call it after the ledger is closed, so that no other command waits for the frontier. */
export async function drawReport(
  { snapshot, ...facts }: ReportFacts,
  threads: number | null,
  observers: Observers,
): Promise<FileContent> {
  const frontier =
    snapshot && !facts.proposal.netting ? await frontierAround(facts.proposal, snapshot, threads, observers) : [];
  observers.progress?.("Drawing the report");
  return reportHtml({ ...facts, frontier });
}

async function readFacts(tx: Database, id: number): Promise<Omit<Report, "frontier">> {
  const proposal = await readProposal(tx, id);
  const isOpen = phaseOf(proposal.status) === "open";
  const [accounts, runs] = [await loadAccounts(tx, proposal), await readPastRuns(tx, proposal)];
  const leftOut = await readLeftOut(tx, proposal);
  return { proposal, accounts, runs, leftOut, changedInvoices: isOpen ? await countStale(tx, proposal) : 0 };
}

async function countStale(tx: Database, proposal: StoredProposal): Promise<number> {
  const settings = await readRunSettings(tx, proposal.runId);
  const published = await publishedProposalIds(tx, proposal, proposal.id);
  return (await staleInvoices(tx, proposal, published, (currency) => eligibilityIn(currency, settings))).count;
}
