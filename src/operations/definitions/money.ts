import { z } from "../../app/zod.js";
import { faultInIdentifier } from "../../domain/admission/screen-document.js";
import { formatAmount } from "../../domain/money.js";
import { amount, count, id, text } from "../fields.js";
import { readUploadedTable, sourceOf, TABLE_FIELDS } from "../inputs/reading.js";
import { type Call, operation, type Upload } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { BATCH_SUMMARY, type BatchJson, batchJson } from "../views/batch.js";
import { PAY_IN, payInJson } from "../views/pay-in.js";

export const listLoans = operation({
  name: "loans list",
  summary: "List the companies with loans outstanding.",
  route: "GET /loans",
  kind: "query",
  permission: "own",
  input: z.strictObject({}),
  output: z.object({
    borrowers: z.array(
      z.object({ company: text, currency: text, loans: count, outstanding: amount, credit_limit: amount.nullable() }),
    ),
  }),
  async run(call) {
    const { readBorrowers } = await import("../../ledger/loans/borrowers.js");
    const borrowers = (await readInScope(call, readBorrowers)).map(({ creditLimit, ...borrower }) => ({
      ...borrower,
      outstanding: formatAmount(borrower.outstanding, borrower.currency),
      credit_limit: creditLimit === null ? null : formatAmount(creditLimit, borrower.currency),
    }));
    return { borrowers };
  },
});

export const repayLoans = operation({
  name: "loans repay",
  summary: "Record that the loans of a confirmed proposal were repaid in full.",
  route: "POST /proposals/{id}/repayments",
  kind: "change",
  permission: "operate",
  input: z.strictObject({
    id,
    company: text.optional().describe("Only this company's loan."),
    reference: text
      .trim()
      .min(1)
      .refine((reference) => !faultInIdentifier("it", reference), "it is too long, or has a control character")
      .optional()
      .describe("The bank's reference, so that importing its line later does not repay twice."),
  }),
  output: z.object({ proposal_id: id, batch_id: id.nullable(), currency: text, loans: count, repaid: amount }),
  async run({ withLedger }, { id, ...terms }) {
    const { repayProposal } = await import("../../app/settlement/loans.js");
    const { batchId, currency, loans, amount } = await withLedger((context) => repayProposal(context, id, terms));
    return { proposal_id: id, batch_id: batchId, currency, loans, repaid: formatAmount(amount, currency) };
  },
});

export const importRepayments = operation({
  name: "loans import",
  summary: "Record repayments, each against its company's oldest loans. Importing twice changes nothing.",
  route: "POST /repayments/imports",
  kind: "change",
  permission: "operate",
  input: z.strictObject(TABLE_FIELDS),
  uploads: {
    file: { description: "A table of reference, company, amount and optionally currency, or a camt.053 statement." },
  },
  output: BATCH_SUMMARY.extend({
    kind: z.enum(["repayments", "pay-ins"]).describe("The batch's. A statement may hold pay-ins too."),
  }),
  async run(call, input) {
    const { isXml } = await import("../../feeds/read-bank-statement.js");
    if (await isXml(sourceOf((call.uploads.file as Upload[])[0])))
      return { ...(await takeReceipts(call, input)), kind: "pay-ins" as const };
    const { importRepayments, readRepayments } = await import("../../app/settlement/import-repayments.js");
    const table = await readUploadedTable(call, input, readRepayments);
    return {
      ...batchJson(await call.withLedger((context) => importRepayments(context, table))),
      kind: "repayments" as const,
    };
  },
});

export const listPayIns = operation({
  name: "pay-ins list",
  summary: "List the pay-ins that are still due, or all of one proposal.",
  route: "GET /pay-ins",
  kind: "query",
  permission: "own",
  input: z.strictObject({ proposal_id: id.optional() }),
  output: z.object({ pay_ins: z.array(PAY_IN) }),
  async run(call, { proposal_id }) {
    const { listPayIns } = await import("../../app/settlement/pay-ins.js");
    return { pay_ins: (await readInScope(call, (tx, scope) => listPayIns(tx, scope, proposal_id))).map(payInJson) };
  },
});

export const importPayIns = operation({
  name: "pay-ins import",
  summary: "Record pay-ins and loan repayments by their references. Importing twice changes nothing.",
  route: "POST /pay-ins/imports",
  kind: "change",
  permission: "operate",
  input: z.strictObject(TABLE_FIELDS),
  uploads: {
    file: {
      description: "A camt.053 statement, or a table of reference, amount and optionally currency, id and date.",
    },
  },
  output: BATCH_SUMMARY,
  run: takeReceipts,
});

async function takeReceipts(call: Call, input: object): Promise<BatchJson> {
  const { readReceipts } = await import("../../app/settlement/read-receipts.js");
  const { importReceipts } = await import("../../app/settlement/pay-ins.js");
  const table = await readUploadedTable(call, input, readReceipts);
  return batchJson(await call.withLedger((context) => importReceipts(context, table)));
}
