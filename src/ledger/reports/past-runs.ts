import type { PastRun } from "../../domain/report.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

const RUNS_SHOWN_MAX = 10;

type RunWithProposalRow = Omit<PastRun, "proposal"> & (NonNullable<PastRun["proposal"]> | { id: null });

/** The latest runs up to a proposal's own, newest first: those that made a proposal in its currency, and the failed. */
export async function readPastRuns(tx: Database, { runId, currency }: StoredProposal): Promise<PastRun[]> {
  const { rows } = await sql<RunWithProposalRow>`
    select run.started_at as "startedAt", coalesce(proposal.status, run.status) as outcome,
      proposal.id, total, settlement, financing, pay_in as "payIn"
    from setoff.runs run left join proposals proposal on proposal.run_id = run.id and currency = ${currency}
    where run.id <= ${runId} and (proposal.id is not null or run.status = 'failed')
    order by run.id desc limit ${RUNS_SHOWN_MAX}`.execute(tx);
  return rows.map(({ startedAt, outcome, ...made }) => ({
    startedAt,
    outcome,
    proposal: made.id === null ? null : made,
  }));
}
