import type { ApprovalStatus, Caller } from "../../domain/access.js";
import { SetoffError } from "../../domain/errors.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import type { Change } from "../change-ledger.js";
import { type RawBuilder, sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { keysOf, readListPage } from "../listings/pager.js";
import type { ApprovalNeeded, ShownChange } from "./four-eyes.js";

export interface Approval {
  readonly id: number;
  readonly status: ApprovalStatus;
  readonly operation: string;
  readonly input: Readonly<Record<string, unknown>>;
  readonly changes: readonly ShownChange[];
  readonly changes_omitted: number;
  readonly requested_by: string;
  /** False while no user has put a name to it. */
  readonly authenticated: boolean;
  readonly requested_at: Date;
  readonly decided_by: string | null;
  readonly decided_at: Date | null;
  readonly note: string | null;
}

/** A file that came with a request, kept so that the approval reads the very same bytes. */
export interface KeptFile {
  readonly field: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface ApprovalRequest extends Pick<ApprovalNeeded, "changes" | "digest"> {
  readonly operation: string;
  readonly input: unknown;
  readonly files: readonly KeptFile[];
}

const LISTED_CHANGES_MAX = 20;

function approvalsWith(changesMax: number): RawBuilder<Approval> {
  return sql`
    select id, status, operation, input,
      (select json_agg(change) from (select json_array_elements(changes) as change limit ${changesMax}) first) as changes,
      greatest(0, change_count - ${changesMax}) as changes_omitted, requested_by, requester_id is not null as authenticated,
      requested_at, decided_by, decided_at, note
    from setoff_access.approvals`;
}

/** The same person's request for the same changes is stored once. Returns its id. */
export async function requestApproval(
  { tx, journal }: Change,
  caller: Caller,
  request: ApprovalRequest,
): Promise<number> {
  const { operation, input, changes, digest, files } = request;
  const open = await sql<{ id: number }>`
    select id from setoff_access.approvals
    where status = 'pending' and digest = ${digest} and requester_id is not distinct from ${caller.userId}`.execute(tx);
  if (open.rows.length > 0) return open.rows[0].id;
  const { rows } = await sql<{ id: number }>`
    insert into setoff_access.approvals (operation, input, changes, change_count, digest, requester_id, requested_by)
    values (${operation}, ${JSON.stringify(input)}::text::json, ${JSON.stringify(changes)}::text::json, ${changes.length},
      ${digest}, ${caller.userId}, ${caller.actor})
    returning id`.execute(tx);
  const [{ id }] = rows;
  for (const { field, name, bytes } of files) {
    await sql`insert into setoff_access.approval_files values (${id}, ${field}, ${name}, ${bytes})`.execute(tx);
  }
  await journal([{ subject: "approval", subjectId: id, before: null, after: { status: "pending", operation } }]);
  return id;
}

/** With all of its changes. */
export async function readApproval(tx: Database, id: number): Promise<Approval> {
  const { rows } = await sql<Approval>`${approvalsWith(2 ** 31 - 1)} where id = ${id}`.execute(tx);
  if (rows.length > 0) return rows[0];
  throw new SetoffError(`there is no approval ${id}`, { code: "unknown_approval", facts: { approval_id: id } });
}

/** The newest first. With no status, those that are still open. */
export function listApprovals(
  tx: Database,
  status: ApprovalStatus | "all" | undefined,
  page: PageRequest,
): Promise<ListPage<Approval>> {
  const statuses = status === undefined ? ["pending", "approved"] : [status];
  const wanted = status === "all" ? sql`true` : sql`status = any (${statuses}::text[])`;
  const keys = keysOf(sql`setoff_access.approvals`, wanted);
  return readListPage(tx, { rows: approvalsWith(LISTED_CHANGES_MAX), keys, newestFirst: true }, page);
}

/** Who asked, and the files that they gave. */
export async function readRequestOf(
  tx: Database,
  id: number,
): Promise<{ requesterId: number | null; files: KeptFile[] }> {
  const [approval, files] = [
    await sql<{ id: number | null }>`select requester_id as id from setoff_access.approvals where id = ${id}`.execute(
      tx,
    ),
    await sql<KeptFile>`select field, name, bytes from setoff_access.approval_files where approval_id = ${id}`.execute(
      tx,
    ),
  ];
  return { requesterId: approval.rows[0].id, files: files.rows };
}

/** Makes a user the requester of what the shell asked for. */
export async function adoptApproval(
  { tx, journal }: Change,
  { id, requested_by }: Approval,
  caller: Caller,
): Promise<void> {
  const { rows } = await sql`
    update setoff_access.approvals set requester_id = ${caller.userId}, requested_by = ${caller.actor}
    where id = ${id} and requester_id is null returning id`.execute(tx);
  if (rows.length === 0) return;
  await journal([
    { subject: "approval", subjectId: id, before: { requested_by }, after: { requested_by: caller.actor } },
  ]);
}

export async function decideApproval(
  { tx, journal }: Change,
  approval: Approval,
  { status, by, note }: { readonly status: ApprovalStatus; readonly by: Caller; readonly note: string | null },
): Promise<void> {
  await sql`
    update setoff_access.approvals set status = ${status}, decided_by = ${by.actor}, decided_at = now(), note = ${note},
      approver_id = ${status === "approved" ? by.userId : null}
    where id = ${approval.id}`.execute(tx);
  await journal([
    { subject: "approval", subjectId: approval.id, before: { status: approval.status }, after: { status }, note },
  ]);
}
