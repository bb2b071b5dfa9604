import { z } from "../../app/zod.js";
import { amount, id, maybeText, PAGE_FIELDS, pageOf, text } from "../fields.js";
import { operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { BATCH_SUMMARY, batchJson } from "../views/batch.js";

const outcome = z.enum(["conflict", "held", "no-debt", "rejected"]);
const IDS = z.strictObject({ ids: z.array(z.int().min(0)).min(1) });

export const listDocuments = operation({
  name: "documents list",
  summary:
    "List the documents that did not become invoices, the oldest first. By default, those that wait for a decision.",
  route: "GET /documents",
  kind: "query",
  permission: "own",
  input: z.strictObject({
    status: z.enum(["pending", "released", "dismissed", "all"]).default("pending"),
    outcome: outcome.optional(),
    company: text.optional().describe("The seller or the buyer."),
    number: text.optional(),
    ...PAGE_FIELDS,
  }),
  output: pageOf(
    z.object({
      ...{ id, outcome, status: maybeText, reason: text, source: maybeText, place: maybeText, number: maybeText },
      ...{ seller: maybeText, seller_name: maybeText, buyer: maybeText, buyer_name: maybeText },
      ...{ currency: maybeText, amount: amount.nullable() },
    }),
  ),
  async run(call, filter) {
    const { narrowScope } = await import("../../ledger/access/scope.js");
    const { listDocuments } = await import("../../ledger/listings/documents.js");
    return readInScope(call, async (tx, scope) =>
      listDocuments(tx, await narrowScope(tx, scope, filter.company), scope !== null, filter),
    );
  },
});

export const releaseDocuments = operation({
  name: "documents release",
  summary: "Take held documents into the ledger, as debts of their printed amount from buyer to seller.",
  route: "POST /documents/releases",
  kind: "change",
  permission: "operate",
  input: IDS,
  output: BATCH_SUMMARY,
  async run({ withLedger }, { ids }) {
    const { release } = await import("../../app/intake/review-documents.js");
    return batchJson(await withLedger((context) => release(context, ids)));
  },
});

export const dismissDocuments = operation({
  name: "documents dismiss",
  summary: "Record that held or conflicting documents make no debt.",
  route: "POST /documents/dismissals",
  kind: "change",
  permission: "operate",
  input: IDS,
  output: z.object({ dismissed: z.array(id).describe("Those that were not dismissed before.") }),
  async run({ withLedger }, { ids }) {
    const { dismiss } = await import("../../app/intake/review-documents.js");
    return { dismissed: await withLedger((context) => dismiss(context, ids)) };
  },
});
