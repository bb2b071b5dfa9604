import type { ProposalDecision } from "../../app/settlement/decide.js";
import { z } from "../../app/zod.js";
import { UsageError } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import { optionName } from "../../domain/option-name.js";
import { PROPOSAL_STATUSES } from "../../domain/stored-proposal.js";
import { amount, currency, flag, id, maybeText, note, PAGE_FIELDS, pageJson, pageOf, text } from "../fields.js";
import { type Operation, operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { STORED_PROPOSAL, storedProposalJson } from "../views/proposal.js";

const DECISION = z.strictObject({ id, note });
const DECIDED = STORED_PROPOSAL.extend({ repeated: flag.describe("It had that status already, so nothing was done.") });

export const listProposals = operation({
  name: "proposals list",
  summary: "List proposals, the newest first.",
  route: "GET /proposals",
  kind: "query",
  permission: "read",
  input: z.strictObject({
    status: z.enum(PROPOSAL_STATUSES).optional(),
    currency: currency.optional(),
    ...PAGE_FIELDS,
  }),
  output: pageOf(STORED_PROPOSAL),
  async run(call, filter) {
    const { listProposals } = await import("../../ledger/proposals/read-proposal.js");
    return pageJson(await readInScope(call, (tx) => listProposals(tx, filter)), storedProposalJson);
  },
});

export const showProposal = operation({
  name: "proposals show",
  summary: "Show a proposal's figures, stages and history.",
  route: "GET /proposals/{id}",
  kind: "query",
  permission: "read",
  input: z.strictObject({ id }),
  output: STORED_PROPOSAL,
  async run({ withLedger }, { id }) {
    const { coversIn, showProposal } = await import("../../app/proposals/look-up.js");
    return withLedger(async (context) => {
      const proposal = await showProposal(context, id);
      return storedProposalJson(proposal, (await coversIn(context, [proposal]))[0]);
    });
  },
});

export const verifyProposal = operation({
  name: "proposals verify",
  summary: "Recheck a stored proposal and its certificate, at any later date.",
  route: "POST /proposals/{id}/verifications",
  kind: "job",
  permission: "read",
  input: z.strictObject({ id }),
  output: STORED_PROPOSAL.extend({ verified: flag }),
  async run({ withLedger }, { id }) {
    const { verifyStored } = await import("../../app/proposals/verify-stored.js");
    return { ...storedProposalJson(await withLedger((context) => verifyStored(context, id))), verified: true };
  },
});

function deciding(
  verb: string,
  path: string,
  status: ProposalDecision["status"],
  summary: string,
): Operation<typeof DECISION, typeof DECIDED> {
  return operation({
    name: `proposals ${verb}`,
    summary,
    route: `POST /proposals/{id}/${path}`,
    kind: "change",
    permission: "operate",
    input: DECISION,
    output: DECIDED,
    async run({ withLedger }, { id, note = null }) {
      const { decide } = await import("../../app/settlement/decide.js");
      const { proposal, repeated } = await withLedger((context) => decide(context, { id, status, note }));
      return { ...storedProposalJson(proposal), repeated };
    },
  });
}

export const publishProposal = deciding(
  "publish",
  "publication",
  "published",
  "Show a proposal to its companies, and reserve its invoices.",
);
export const confirmProposal = deciding(
  "confirm",
  "confirmation",
  "confirmed",
  "Settle a proposal's invoices, and record its loans and pay-ins.",
);
export const cancelProposal = deciding(
  "cancel",
  "cancellation",
  "cancelled",
  "Drop an open proposal and free its invoices.",
);

export const reverseProposal = operation({
  name: "proposals reverse",
  summary: "Take back a confirmation and its loans, unless a repayment, a pay-in or a later settlement rests on it.",
  route: "POST /proposals/{id}/reversal",
  kind: "change",
  permission: "operate",
  input: DECISION,
  output: DECIDED.extend({ warning: maybeText }),
  async run({ withLedger }, { id, note }) {
    const { reverse } = await import("../../app/settlement/reverse.js");
    const { proposal, repeated, warning } = await withLedger((context) => reverse(context, id, note));
    return { ...storedProposalJson(proposal), repeated, warning };
  },
});

const beforeAndAfter = { before: amount, after: amount };

export const withdrawFromProposal = operation({
  name: "proposals withdraw",
  summary: "Take invoices or companies out of a proposal, and replace it with one that changes little else.",
  route: "POST /proposals/{id}/withdrawals",
  kind: "job",
  permission: "operate",
  input: DECISION.extend({
    invoice: z.array(text).optional().describe("Invoices, by number."),
    invoice_id: z.array(id).optional(),
    company: z.array(text).optional().describe("All the invoices that these companies pay or collect."),
    changed: flag
      .optional()
      .describe("Only follow what was paid, credited or disputed since, as every withdrawal does."),
  }),
  output: STORED_PROPOSAL.extend({
    replaced: STORED_PROPOSAL.pick({
      id: true,
      settlement: true,
      financing: true,
      pay_in: true,
      inclusion: true,
      invoices: true,
    }),
    difference: z.object({
      ...{ settlement: amount, financing: amount, pay_in: amount },
      invoices: z.array(
        z.object({
          ...{ invoice_id: id, number: text, debtor: text, creditor: text, ...beforeAndAfter },
          ...{ withdrawn: z.enum(["invoice", "company", "changed"]).nullable(), lowered: flag },
        }),
      ),
      positions: z.array(z.object({ company: text, ...beforeAndAfter })),
    }),
  }),
  check({ invoice, invoice_id, company, changed }) {
    if (invoice || invoice_id || company || changed) return;
    const [last, ...others] = ["changed", "invoice", "invoice_id", "company"].map((field) => optionName(field));
    throw new UsageError(`say what to withdraw: ${others.join(", ")} or ${last}`);
  },
  async run({ withLedger }, { id, invoice, invoice_id, company, note }) {
    const { withdraw } = await import("../../app/proposals/withdraw.js");
    const withdrawal = { id, invoiceNumbers: invoice, invoiceIds: invoice_id, companies: company, note };
    const { before, after, ...changes } = await withLedger((context) => withdraw(context, withdrawal));
    const money = (minor: bigint): string => formatAmount(minor, after.currency);
    const amounts = (row: { before: bigint; after: bigint }): { before: string; after: string } => ({
      before: money(row.before),
      after: money(row.after),
    });
    const { settlement, financing, pay_in, inclusion, invoices } = storedProposalJson(before);
    return {
      ...storedProposalJson(after),
      replaced: { id, settlement, financing, pay_in, inclusion, invoices },
      difference: {
        settlement: money(after.settlement - before.settlement),
        financing: money(after.financing - before.financing),
        pay_in: money(after.payIn - before.payIn),
        invoices: changes.invoices.map(({ invoiceId, ...row }) => ({ invoice_id: invoiceId, ...row, ...amounts(row) })),
        positions: changes.positions.map((row) => ({ ...row, ...amounts(row) })),
      },
    };
  },
});
