import { z } from "../../app/zod.js";
import { BATCH_KINDS, type BatchContents, type BatchRecord } from "../../domain/batch.js";
import {
  amount,
  count,
  flag,
  id,
  type JsonOf,
  maybeText,
  note,
  PAGE_FIELDS,
  pageJson,
  pageOf,
  text,
  time,
  values,
  withTextTimes,
} from "../fields.js";
import { operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { NOTE, OUTCOME_COUNTS } from "../views/batch.js";

const BATCH = z.object({
  ...{ id, kind: z.enum(BATCH_KINDS), label: text, created_at: time, ...OUTCOME_COUNTS },
  ...{ status: z.enum(["applied", "undone"]), undone_at: time.nullable(), actor: maybeText },
});

const JOURNAL_ENTRY = z.object({
  ...{ changed_at: time, actor: text, action: text, subject: text, subject_id: text },
  ...{ before: values.nullable(), after: values.nullable(), note: maybeText },
});

const totals = z.array(z.object({ currency: text, count, amount }));

const SHOWN_BATCH = BATCH.extend({
  ...{ invoices: totals, payments: totals, repayments: totals },
  ...{ changes: z.array(JOURNAL_ENTRY), changes_omitted: count },
});

function shownBatchJson(
  batch: BatchRecord,
  { changes, changesOmitted, ...brought }: BatchContents,
): JsonOf<typeof SHOWN_BATCH> {
  return { ...withTextTimes(batch), ...brought, changes: changes.map(withTextTimes), changes_omitted: changesOmitted };
}

export const listBatches = operation({
  name: "batches list",
  summary: "List every ingest, feed pull and import, the newest first.",
  route: "GET /batches",
  kind: "query",
  permission: "read",
  input: z.strictObject({ kind: z.enum(BATCH_KINDS).optional(), ...PAGE_FIELDS }),
  output: pageOf(BATCH),
  async run(call, filter) {
    const { listBatches } = await import("../../ledger/batches/read-batches.js");
    return pageJson(await readInScope(call, (tx) => listBatches(tx, filter)), withTextTimes);
  },
});

export const showBatch = operation({
  name: "batches show",
  summary: "Show what a batch brought, and what else it changed.",
  route: "GET /batches/{id}",
  kind: "query",
  permission: "read",
  input: z.strictObject({ id }),
  output: SHOWN_BATCH,
  async run(call, { id }) {
    const { readBatch, readContents } = await import("../../ledger/batches/read-batches.js");
    return readInScope(call, async (tx) => shownBatchJson(await readBatch(tx, id), await readContents(tx, id)));
  },
});

export const undoBatch = operation({
  name: "batches undo",
  summary: "Take back all that a batch did, unless something later rests on it.",
  route: "POST /batches/{id}/undo",
  kind: "change",
  permission: "operate",
  input: z.strictObject({ id, note }),
  output: SHOWN_BATCH.extend({ repeated: flag, also_undone: z.array(id), notes: z.array(NOTE) }),
  async run({ withLedger }, { id, note }) {
    const { undo } = await import("../../app/intake/batches.js");
    const { batch, contents, repeated, repeats, notes } = await withLedger((context) => undo(context, id, note));
    return { ...shownBatchJson(batch, contents), repeated, also_undone: repeats, notes };
  },
});

export const listJournal = operation({
  name: "journal list",
  summary: "List who changed what, the newest first.",
  route: "GET /journal",
  kind: "query",
  permission: "read",
  input: z
    .strictObject({ actor: text, action: text, subject: text, subject_id: text, batch_id: id, proposal_id: id })
    .partial()
    .extend(PAGE_FIELDS),
  output: pageOf(
    z.object({
      ...{ id: count, change_id: count, ...JOURNAL_ENTRY.shape, batch_id: id.nullable(), proposal_id: id.nullable() },
      authenticated: flag.describe("Whether a token proved the actor."),
    }),
  ),
  async run(call, filter) {
    const { listJournal } = await import("../../ledger/listings/journal.js");
    return pageJson(await readInScope(call, (tx) => listJournal(tx, filter)), withTextTimes);
  },
});
