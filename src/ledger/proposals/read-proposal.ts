import type { Selectable } from "kysely";
import { SetoffError } from "../../domain/errors.js";
import { amplificationOf, inclusionOf } from "../../domain/proposal.js";
import type { ProposalStatus, StoredProposal } from "../../domain/stored-proposal.js";
import type { Database } from "../ledger.js";
import type { Tables } from "../tables.js";
import { readPruningTimes } from "./prune.js";
import { loadUnlimitedLoans } from "./snapshot.js";

export interface ProposalFilter {
  readonly status?: ProposalStatus;
  readonly currency?: string;
  readonly limit: number;
}

export async function readProposal(db: Database, id: number): Promise<StoredProposal> {
  const rows = await db.selectFrom("proposals").selectAll().where("id", "=", id).execute();
  if (rows.length === 0)
    throw new SetoffError(`there is no proposal ${id}`, { code: "unknown_proposal", facts: { proposal_id: id } });
  return (await withDetails(db, rows))[0];
}

/** The newest first. */
export async function readProposals(
  db: Database,
  { status, currency, limit }: ProposalFilter,
): Promise<StoredProposal[]> {
  let query = db.selectFrom("proposals").selectAll().orderBy("id", "desc").limit(limit);
  if (status) query = query.where("status", "=", status);
  if (currency) query = query.where("currency", "=", currency);
  return withDetails(db, await query.execute());
}

async function withDetails(db: Database, rows: Selectable<Tables["proposals"]>[]): Promise<StoredProposal[]> {
  if (rows.length === 0) return [];
  const ids = rows.map(({ id }) => id);
  const stages = await db
    .selectFrom("proposal_stages")
    .selectAll()
    .where("proposal_id", "in", ids)
    .orderBy("step")
    .execute();
  const history = await db
    .selectFrom("proposal_history")
    .selectAll()
    .where("proposal_id", "in", ids)
    .orderBy("id")
    .execute();
  const unlimitedLoans = await loadUnlimitedLoans(db, ids);
  const pruningTimes = await readPruningTimes(db, ids);
  return rows.map(
    ({ run_id, created_at, goal_reached, certified_bound, preference_cost, pay_in, exposure_room, ...row }) => ({
      ...row,
      ...ratiosOf(row, row.total),
      runId: run_id,
      payIn: pay_in,
      exposureRoom: exposure_room,
      currencies: row.currencies ?? [row.currency],
      createdAt: created_at,
      prunedAt: pruningTimes.get(row.id) ?? null,
      goalReached: goal_reached,
      certifiedBound: certified_bound,
      preferenceCost: preference_cost,
      unlimitedLoans: unlimitedLoans.get(row.id) ?? [],
      seed: Number(row.seed),
      stages: stages
        .filter((stage) => stage.proposal_id === row.id)
        .map(({ proposal_id, step, ...stage }) => ({ ...stage, ...ratiosOf(stage, row.total) })),
      history: history
        .filter((change) => change.proposal_id === row.id)
        .map(({ status, changed_at, note }) => ({ status, changedAt: changed_at, note })),
    }),
  );
}

function ratiosOf(
  { settlement, financing }: Pick<StoredProposal, "settlement" | "financing">,
  total: bigint,
): Pick<StoredProposal, "inclusion" | "amplification"> {
  return { inclusion: inclusionOf(settlement, total), amplification: amplificationOf(settlement, financing) };
}
