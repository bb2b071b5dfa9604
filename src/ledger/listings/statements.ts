import type { ListPage, PageRequest } from "../../domain/paging.js";
import type { ProposalStatus } from "../../domain/stored-proposal.js";
import { type CompanyScope, knowsOfProposal } from "../access/scope.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { keysOf, readListPage } from "./pager.js";

/** One company's part in a proposal, with nothing of the whole. Amounts are plain decimals. */
export interface ListedStatement {
  readonly proposal_id: number;
  readonly status: ProposalStatus;
  readonly created_at: Date;
  readonly currency: string;
  readonly pays: string;
  readonly collects: string;
  readonly net_position: string;
  readonly loan: string;
  readonly pay_in: string;
}

/** The published proposals that one company is in, the newest first. */
export function listStatements(
  tx: Database,
  company: CompanyScope,
  page: PageRequest,
): Promise<ListPage<ListedStatement>> {
  const isOwn = sql`proposal_id = proposals.id and company_id = any (${company.ids}::integer[])`;
  const money = (column: string, sum: string): ReturnType<typeof sql> =>
    sql`major_units(sum(${sql.raw(sum)}), currency) as ${sql.ref(column)}`;
  const amounts = [
    ...["pays", "collects", "net_position"].map((column) => money(column, column)),
    money("loan", "greatest(0, -net_position - part.pay_in)"),
    money("pay_in", "part.pay_in"),
  ];
  const rows = sql`
    select id as proposal_id, status, created_at, currency, own.*
    from proposals, lateral (select ${sql.join(amounts)} from proposal_positions part where ${isOwn}) own`;
  return readListPage(
    tx,
    { rows, key: "proposal_id", keys: keysOf(sql`proposals`, knowsOfProposal(company)), newestFirst: true },
    page,
  );
}
