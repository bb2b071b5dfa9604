import { z } from "../../app/zod.js";
import { SetoffError } from "../../domain/errors.js";
import type { InvoiceMarking } from "../../domain/invoice-status.js";
import { AGREEMENTS } from "../../domain/reconciliation.js";
import { amount, count, currency, day, flag, id, maybeText, PAGE_FIELDS, pageOf, text } from "../fields.js";
import { type Operation, operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";

const status = z.enum(["open", "settled", "paid", "credited", "disputed", "cancelled", "refused", "replaced"]);
const parties = { number: text, debtor: text, creditor: text, currency: text };
const forOperators = <Schema extends z.ZodType>(schema: Schema): z.ZodNullable<Schema> =>
  schema.nullable().describe("Null for a member.");

const INVOICE = z.object({
  ...{ id, ...parties, amount, open_amount: amount, paid: amount, credited: amount, settled: amount, status },
  ...{ is_credit_note: flag, issue_date: day.nullable(), due_date: day.nullable(), in_conflict: flag },
  ...{
    status_reason: forOperators(text),
    batch_id: forOperators(id),
    source: forOperators(text),
    place: forOperators(text),
  },
  ...{ warning: forOperators(text), successor_id: forOperators(id) },
});

export const listInvoices = operation({
  name: "invoices list",
  summary: "List invoices, the oldest first.",
  route: "GET /invoices",
  kind: "query",
  permission: "own",
  input: z
    .strictObject({
      ...{
        company: text.describe("The debtor or the creditor."),
        debtor: text,
        creditor: text,
        number: text,
        status,
        currency,
      },
      ...{ issued_from: day, issued_until: day, due_from: day, due_until: day },
    })
    .partial()
    .extend(PAGE_FIELDS),
  output: pageOf(INVOICE),
  async run(call, filter) {
    const { listInvoices } = await import("../../ledger/listings/invoices.js");
    return readInScope(call, (tx, scope) => listInvoices(tx, scope, filter));
  },
});

export const showInvoice = operation({
  name: "invoices show",
  summary: "Show one invoice.",
  route: "GET /invoices/{id}",
  kind: "query",
  permission: "own",
  input: z.strictObject({ id }),
  output: INVOICE,
  async run(call, { id }) {
    const { listInvoices } = await import("../../ledger/listings/invoices.js");
    const { items } = await readInScope(call, (tx, scope) => listInvoices(tx, scope, { id, limit: 1 }));
    if (items.length > 0) return items[0];
    throw new SetoffError(`no invoice has id ${id}`, { code: "unknown_invoice", facts: { invoice: String(id) } });
  },
});

const MARKING = z.strictObject({
  invoices: z.array(text).min(1).describe("Their numbers."),
  id: flag.optional().describe("They are ids instead of numbers."),
  creditor: text.optional().describe("Whose invoices they are, where several companies use a number."),
  reason: text.optional(),
});

const MARKED = z.object({
  invoices: z.array(z.object({ id, ...parties, open_amount: amount, status: text, changed: flag })),
});

function marking(
  verb: string,
  path: string,
  mark: InvoiceMarking["mark"],
  summary: string,
): Operation<typeof MARKING, typeof MARKED> {
  return operation({
    name: `invoices ${verb}`,
    summary,
    route: `POST /invoices/${path}`,
    kind: "change",
    permission: "operate",
    input: MARKING,
    output: MARKED,
    async run({ withLedger }, { invoices, id: byId = false, creditor = null, reason = null }) {
      const { mark: markInvoices } = await import("../../app/intake/mark-invoices.js");
      const wanted = { invoices, byId, creditor, mark, reason: mark && reason };
      return { invoices: await withLedger((context) => markInvoices(context, wanted)) };
    },
  });
}

export const disputeInvoices = marking(
  "dispute",
  "disputes",
  "disputed",
  "Keep invoices out of the clearing until they are reopened.",
);
export const cancelInvoices = marking(
  "cancel",
  "cancellations",
  "cancelled",
  "Record that what is left of invoices is no longer owed.",
);
export const reopenInvoices = marking(
  "reopen",
  "reopenings",
  null,
  "Bring disputed or cancelled invoices back into the clearing.",
);

const agreement = z.enum(AGREEMENTS);

export const reconcile = operation({
  name: "reconcile",
  summary: "Show which invoices seller and buyer agree on, which only one of them has, and where they differ.",
  route: "GET /reconciliation",
  kind: "query",
  runs: "in the background",
  permission: "own",
  input: z.strictObject({ company: text.optional() }),
  output: z.object({
    totals: z.array(z.object({ status: agreement, currency: text, invoices: count, open_amount: amount })),
    invoices: z.array(
      z.object({
        ...{ invoice_id: id, status: agreement, ...parties, issue_date: day.nullable(), is_credit_note: flag },
        ...{ seller_amount: amount.nullable(), buyer_amount: amount.nullable(), open_amount: amount },
        ...{ likely_pair_id: id.nullable(), likely_pair_number: maybeText },
      }),
    ),
  }),
  async run(call, { company }) {
    const { narrowScope, requireCompanyIn } = await import("../../ledger/access/scope.js");
    const { readReconciliation } = await import("../../ledger/lists/reconciliation.js");
    return readInScope(call, async (tx, scope) =>
      readReconciliation(
        tx,
        await narrowScope(tx, scope, company === undefined ? undefined : await requireCompanyIn(tx, scope, company)),
      ),
    );
  },
});
