import type { AttentionKind } from "../../domain/attention.js";
import { SetoffError } from "../../domain/errors.js";
import type { Change } from "../change-ledger.js";
import { integers, jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";

export interface Dismissal {
  readonly kind: AttentionKind;
  /** Null for all of that kind. */
  readonly ids: readonly number[] | null;
  /** False takes an earlier dismissal back. */
  readonly dismissed: boolean;
  readonly note: string | null;
}

/** Changes no debt and no payment, only what the status lists. Returns the ids that were not so already. */
export async function setDismissed(
  { tx, journal }: Change,
  { kind, ids, dismissed, note }: Dismissal,
): Promise<number[]> {
  const named = sql`setoff.attention where kind = ${kind} and ${ids ? sql`id = any (${integers(ids)})` : sql`true`}`;
  const items = await jsonRows(
    tx,
    sql<{ id: number; dismissed: boolean }>`select id, dismissed_at is not null as dismissed from ${named} order by id`,
  );
  const known = new Set(items.map(({ id }) => id));
  const unknown = ids?.find((id) => !known.has(id));
  if (unknown !== undefined) {
    throw new SetoffError(`there is no ${kind} ${unknown}`, { code: "unknown_item", facts: { kind, id: unknown } });
  }
  const changed = items.filter((item) => item.dismissed !== dismissed).map(({ id }) => id);
  const isChanged = sql`kind = ${kind} and id = any (${integers(changed)})`;
  await sql`delete from dismissals where ${isChanged}`.execute(tx);
  if (dismissed) {
    await sql`insert into dismissals (kind, id, amount) select kind, id, amount from setoff.attention where ${isChanged}`.execute(
      tx,
    );
  }
  const values = { before: { dismissed: !dismissed }, after: { dismissed }, note };
  await journal(changed.map((id) => ({ subject: kind, subjectId: id, ...values })));
  return changed;
}
