import { SetoffError } from "../../domain/errors.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { amplificationOf, inclusionOf } from "../../domain/proposal.js";
import type { ProposalStatus, StoredProposal } from "../../domain/stored-proposal.js";
import { type CompanyScope, knowsOfProposal } from "../access/scope.js";
import { type Selectable, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { keysOf, readListPage } from "../listings/pager.js";
import type { Tables } from "../tables.js";
import { readPruningTimes } from "./prune.js";
import { loadUnlimitedLoans } from "./snapshot.js";

export interface ProposalFilter extends PageRequest {
  readonly status?: ProposalStatus;
  readonly currency?: string;
}

/** Within a member's scope, a proposal that is unpublished or none of its business is as unknown as one that never was. */
export async function readProposal(
  db: Database,
  id: number,
  scope: CompanyScope | null = null,
): Promise<StoredProposal> {
  const rows = await db
    .selectFrom("proposals")
    .selectAll()
    .where("id", "=", id)
    .where(knowsOfProposal(scope))
    .execute();
  if (rows.length === 0)
    throw new SetoffError(`there is no proposal ${id}`, { code: "unknown_proposal", facts: { proposal_id: id } });
  return (await withDetails(db, rows))[0];
}

/** The newest first. */
export async function listProposals(
  db: Database,
  { status, currency, ...page }: ProposalFilter,
): Promise<ListPage<StoredProposal>> {
  const isWanted = sql`status = coalesce(${status ?? null}, status) and currency = coalesce(${currency ?? null}, currency)`;
  const listing = { rows: sql`select * from proposals`, keys: keysOf(sql`proposals`, isWanted), newestFirst: true };
  const { items, next_cursor } = await readListPage<Selectable<Tables["proposals"]>>(db, listing, page);
  return { items: await withDetails(db, items), next_cursor };
}

async function withDetails(db: Database, rows: readonly Selectable<Tables["proposals"]>[]): Promise<StoredProposal[]> {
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
