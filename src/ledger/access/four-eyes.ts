// The second pair of eyes judges a change by what it writes to the journal, whichever operation makes it. So an undo
// that brings back an old IBAN waits just as an import of it does.
import { createHash } from "node:crypto";
import { SetoffError } from "../../domain/errors.js";
import { isAccountOrLimit } from "../companies/fact-names.js";
import type { Author, Journal, JournalEntry, JournalValues } from "../journal.js";
import { sql } from "../kysely.js";
import type { Database } from "../store/database.js";

/** A journal entry as an approver sees it. */
export interface ShownChange {
  readonly subject: string;
  readonly subject_id: string;
  readonly before: JournalValues | null;
  readonly after: JournalValues | null;
}

/** A person's consent to the approval of this id, given in the very transaction that uses it. */
export interface Consent {
  readonly approvalId: number;
  readonly approverId: number;
  readonly approver: string;
  readonly note: string | null;
}

/** The change was taken back, and needs an approval of exactly these changes. */
export class ApprovalNeeded extends SetoffError {
  constructor(
    readonly changes: readonly ShownChange[],
    readonly digest: string,
  ) {
    super("this needs a second operator's approval", { code: "approval_required" });
  }
}

/** By the subject of an entry, whether it needs a second operator. */
const IS_GUARDED: Readonly<Record<string, (entry: JournalEntry) => boolean>> = {
  proposal: ({ after }) =>
    after?.status === "confirmed" || after?.status === "reversed" || Boolean(after?.payment_file),
  company: ({ after }) => Object.keys(after ?? {}).some(isAccountOrLimit),
  // An alias sends one company's payouts to another's account, and shows its dealings to the other's users.
  alias: () => true,
  user: () => true,
  // Whoever makes a token can act as its user. A revocation must not wait.
  token: ({ before }) => before === null,
  // The terms say where companies pay in, and whom they ask about it.
  term: () => true,
};

export async function needsSecondOperator(
  tx: Database,
  entries: readonly JournalEntry[],
  author: Author,
): Promise<boolean> {
  const guarded = entries.filter((entry) => IS_GUARDED[entry.subject]?.(entry));
  const onlyAddsPeople = guarded.every(({ subject, before }) => (subject === "user" || subject === "token") && !before);
  return guarded.length > 0 && !(onlyAddsPeople && author.userId === undefined && (await countApprovers(tx)) < 2);
}

/**
 * Those who had been given a token before this transaction. Until there are two, the shell may add users and tokens,
 * since nobody could approve that. Revoked tokens count, or revoking them would open this door again.
 */
export async function countApprovers(tx: Database): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*)::integer from setoff_access.users
    where removed_at is null and role in ('admin', 'operator')
      and exists (select from setoff_access.tokens where user_id = users.id and created_at <> now())`.execute(tx);
  return rows[0].count;
}

/** Uses up the approval of exactly these entries, or throws. */
export async function useApproval(
  { tx, journal }: { readonly tx: Database; readonly journal: Journal },
  entries: readonly JournalEntry[],
  author: Author,
  consent: Consent | undefined,
): Promise<void> {
  const changes = shownChangesOf(entries);
  const digest = createHash("sha256")
    .update(JSON.stringify([author.action, changes]))
    .digest("hex");
  const use = consent
    ? sql`approver_id = ${consent.approverId}, decided_by = ${consent.approver}, decided_at = now(), note = ${consent.note}
        where id = ${consent.approvalId} and status = 'pending' and digest = ${digest}`
    : sql`note = note where id = (
        select min(id) from setoff_access.approvals
        where status = 'approved' and digest = ${digest} and requester_id = ${author.userId ?? null})`;
  const { rows } = await sql<{ id: number; requested_by: string; decided_by: string; note: string | null }>`
    update setoff_access.approvals set status = 'used', ${use} returning id, requested_by, decided_by, note`.execute(
    tx,
  );
  if (rows.length === 0) throw new ApprovalNeeded(changes, digest);
  const [{ id, requested_by, decided_by, note }] = rows;
  const after = { status: "used", requested_by, approved_by: decided_by };
  await journal([{ subject: "approval", subjectId: id, before: null, after, note }]);
}

/** A new batch is left out, since it gets another id each time that the change is worked out. */
function shownChangesOf(entries: readonly JournalEntry[]): ShownChange[] {
  return entries
    .filter(({ subject, before }) => subject !== "batch" || before !== null)
    .map(({ subject, subjectId, before, after, shown }) => ({
      subject,
      subject_id: String(subjectId),
      before,
      after: after && { ...after, ...shown },
    }));
}
