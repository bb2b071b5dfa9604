export const BATCH_KINDS = [
  "documents",
  "release",
  "payments",
  "companies",
  "aliases",
  "repayments",
  "pay-ins",
] as const;
export type BatchKind = (typeof BATCH_KINDS)[number];

/** A row of `setoff.batches`. */
export interface BatchRecord {
  readonly id: number;
  readonly kind: BatchKind;
  readonly status: "applied" | "undone";
  readonly label: string;
  readonly created_at: Date;
  readonly actor: string | null;
  readonly undone_at: Date | null;
  readonly read: number;
  readonly added: number;
  readonly duplicates: number;
  readonly conflicts: number;
  readonly held: number;
  readonly no_debt: number;
  readonly rejected: number;
}

/** A row of `setoff.journal`. */
export interface JournalRecord {
  readonly changed_at: Date;
  readonly actor: string;
  readonly action: string;
  readonly subject: string;
  readonly subject_id: string;
  readonly before: Readonly<Record<string, unknown>> | null;
  readonly after: Readonly<Record<string, unknown>> | null;
  readonly note: string | null;
}

/** How many of something there are in one currency, and their sum as a plain decimal. */
export interface CurrencyTotal {
  readonly currency: string;
  readonly count: number;
  readonly amount: string;
}

/** What a batch brought, and what else it changed. */
export interface BatchContents {
  readonly invoices: readonly CurrencyTotal[];
  readonly payments: readonly CurrencyTotal[];
  readonly repayments: readonly CurrencyTotal[];
  /** The first of its journal entries, and how many more there are. */
  readonly changes: readonly JournalRecord[];
  readonly changesOmitted: number;
}
