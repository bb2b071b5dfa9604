import type { JournalRecord } from "../../domain/batch.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { ifGiven, keysOf, readListPage } from "./pager.js";

/** A row of `setoff.journal`. */
export interface ListedJournalEntry extends JournalRecord {
  readonly id: number;
  readonly change_id: number;
  readonly authenticated: boolean;
  readonly batch_id: number | null;
  readonly proposal_id: number | null;
}

export interface JournalFilter extends PageRequest {
  readonly actor?: string;
  readonly action?: string;
  readonly subject?: string;
  readonly subject_id?: string;
  readonly batch_id?: number;
  readonly proposal_id?: number;
}

const FILTERED = ["actor", "action", "subject", "subject_id", "batch_id", "proposal_id"] as const;

/** The newest first. */
export async function listJournal(tx: Database, filter: JournalFilter): Promise<ListPage<ListedJournalEntry>> {
  const { subject, subject_id } = filter;
  const isOneThing = subject !== undefined && subject_id !== undefined;
  const page = await readListPage<ListedJournalEntry>(
    tx,
    {
      rows: sql`select * from setoff.journal`,
      keys: keysOf(sql`journal`, isOneThing ? sql`subject = ${subject} and subject_id = ${subject_id}` : undefined),
      newestFirst: true,
      filters: FILTERED.map((column) => ifGiven(filter[column], (value) => sql`${sql.ref(column)} = ${value}`)),
    },
    filter,
  );
  return { ...page, items: page.items.map((entry) => ({ ...entry, id: Number(entry.id) })) };
}
