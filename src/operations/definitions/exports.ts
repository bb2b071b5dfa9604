import { readFile } from "node:fs/promises";
import type { Exported } from "../../app/reports/export-proposal.js";
import { z } from "../../app/zod.js";
import { byCurrency, sumOf, type Transfer, totalValue } from "../../domain/account.js";
import { messageOf, SetoffError, stopIfAborted } from "../../domain/errors.js";
import { formatAmount } from "../../domain/money.js";
import { onlyLends } from "../../domain/proposal.js";
import { PROPOSAL_STATUSES } from "../../domain/stored-proposal.js";
import type { CompanyScope } from "../../ledger/access/scope.js";
import type { SentFile } from "../../report/funder/sent-files.js";
import {
  amount,
  count,
  day,
  flag,
  id,
  type JsonOf,
  maybeText,
  PAGE_FIELDS,
  pageJson,
  pageOf,
  text,
  time,
  withTextTimes,
} from "../fields.js";
import { RUN_QUESTION, solveOptionsOf } from "../inputs/clearing.js";
import { exportRequestOf, STATEMENT_TERMS } from "../inputs/statement-terms.js";
import { operation, type Upload } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { PAY_IN, payInJson } from "../views/pay-in.js";

const status = z.enum(PROPOSAL_STATUSES);
const total = z.object({ count, total: amount });
const noPaymentFile = z.enum([
  "not-confirmed",
  "no-payouts",
  "no-funder-account",
  "no-operator-account",
  "no-ibans",
  "no-payees",
  "all-sent",
]);
const KINDS = ["loans", "pay_ins", "payouts", "payment_file", "already_sent", "without_iban"] as const;

const FILE_SET = z.object({
  id,
  files: z.array(text).describe("The files and folders that were made."),
  replaces: z.array(text).describe("What they take the place of, in the folder of an earlier export."),
});

const EXPORT = FILE_SET.extend({
  ...{ status, currency: text, netting: flag, statements: count, loans: total, pay_ins: total, payouts: total },
  missing_pay_ins: z.array(PAY_IN),
  payment_file: total.nullable(),
  no_payment_file: noPaymentFile.nullable(),
  payment_files: z.array(total.extend({ currency: text, name: text })),
  no_payment_files: z.array(z.object({ currency: text, reason: noPaymentFile })),
  already_sent: total,
  exported_before: z.union([time, z.literal("unknown")]).nullable(),
  without_iban: z.array(
    z.object({
      ...{ company: text, name: maybeText, amount, currency: text },
      reason: z.enum(["no-account", "no-name", "no-latin-name", "no-address", "no-payer-address"]),
    }),
  ),
  by_currency: z
    .array(total.extend({ kind: z.enum(KINDS), currency: text }))
    .describe("The totals above, in the currencies that move."),
  payer: z.enum(["funder", "operator"]).describe("Whose account the payouts come from."),
  names_accounts: flag.describe("Whether every statement that asks for a pay-in names an account for it."),
});

export const exportProposal = operation({
  name: "proposals export",
  summary: "Make the companies' statements, the list of transfers and, once confirmed, bookings and payment files.",
  route: "POST /proposals/{id}/exports",
  kind: "job",
  hasSteps: true,
  isCollected: true,
  permission: "operate",
  input: z.strictObject({
    id,
    ...STATEMENT_TERMS.shape,
    execution_date: day
      .optional()
      .describe("The day on which the bank is to pay. By default the settlement date, or today."),
  }),
  uploads: {
    sent: {
      description: "Payment files that the bank already has, whose payouts to leave out.",
      isOptional: true,
      repeats: true,
    },
  },
  output: EXPORT,
  async run({ uploads, save, withLedger }, input) {
    const { exportProposal } = await import("../../app/reports/export-proposal.js");
    const sent = await Promise.all((uploads.sent ?? []).map(readSent));
    const exported = await withLedger(async (context) => {
      const request = await exportRequestOf(context, input.id, input);
      return exportProposal(context, { ...request, sent, executionDate: input.execution_date });
    });
    await save(exported.files);
    return exportJson(exported);
  },
});

async function readSent({ name, path }: Upload): Promise<SentFile> {
  try {
    return { name, text: await readFile(path, "utf8") };
  } catch (error) {
    throw new SetoffError(`cannot read ${name}: ${messageOf(error)}`, {
      code: "foreign_payment_file",
      facts: { source: name },
    });
  }
}

function exportJson(exported: Exported): JsonOf<typeof EXPORT> {
  const { proposal, loans, payIns, payouts, unpayable, sent, orders, ordered, withheld, exportedBefore } = exported;
  const { id, status, currency, netting } = proposal;
  const totalOf = (transfers: readonly Transfer[]): JsonOf<typeof total> => ({
    count: transfers.length,
    total: formatAmount(totalValue(transfers), currency),
  });
  const sumIn = (
    currency: string,
    own: readonly { amount: bigint }[],
  ): JsonOf<typeof total> & { currency: string } => ({
    ...{ currency, count: own.length },
    total: formatAmount(sumOf(own), currency),
  });
  return {
    ...{
      id,
      status,
      currency,
      netting,
      files: exported.names,
      replaces: exported.entries,
      statements: proposal.companies,
    },
    ...{ loans: totalOf(loans), pay_ins: totalOf(payIns), payouts: totalOf(payouts) },
    missing_pay_ins: exported.missing.map(payInJson),
    payment_file: orders.length === 0 ? null : totalOf(ordered),
    no_payment_file: orders.length === 0 ? withheld[0].reason : null,
    payment_files: orders.map(({ currency, payments, name }) => ({ ...sumIn(currency, payments), name })),
    no_payment_files: withheld,
    already_sent: totalOf(sent),
    exported_before: exportedBefore instanceof Date ? exportedBefore.toISOString() : exportedBefore,
    without_iban: unpayable.map(({ account: { company }, reason, amount, currency }) => ({
      ...{ company: company.id, name: company.name, reason },
      ...{ amount: formatAmount(amount, currency), currency },
    })),
    by_currency: [loans, payIns, payouts, ordered, sent, unpayable].flatMap((transfers, index) =>
      byCurrency<Transfer>(transfers).map(([currency, own]) => ({ kind: KINDS[index], ...sumIn(currency, own) })),
    ),
    payer: onlyLends(proposal) ? "funder" : "operator",
    names_accounts: exported.namesAccounts,
  };
}

export const exportStatement = operation({
  name: "statements export",
  summary: "Make one company's statement and bookings, with the given terms and accounts printed on them.",
  route: "POST /companies/{company}/statements/{id}/exports",
  kind: "job",
  permission: "own",
  input: z.strictObject({ company: text, id, ...STATEMENT_TERMS.shape }),
  output: FILE_SET,
  async run({ save, withLedger }, input) {
    const { exportStatement } = await import("../../app/reports/export-proposal.js");
    const { files, names, entries } = await withLedger(async (context) =>
      exportStatement(context, await exportRequestOf(context, input.id, input), input.company),
    );
    await save(files);
    return { id: input.id, files: names, replaces: entries };
  },
});

const FILE_OF_FORMAT = { html: /^statement-.*\.html$/, csv: /^statement-.*\.csv$/, bookings: /^booking-/ };

export const downloadStatement = operation({
  name: "statements download",
  summary: "Download one company's statement of a proposal, or once it is confirmed its bookings.",
  route: "GET /companies/{company}/statements/{id}",
  kind: "query",
  isDownload: true,
  runs: "in the background",
  permission: "own",
  input: z.strictObject({ company: text, id, format: z.enum(["html", "csv", "bookings"]).default("html") }),
  output: z.object({}),
  async run({ save, withLedger }, { company, id, format }) {
    const { exportStatement } = await import("../../app/reports/export-proposal.js");
    const { files } = await withLedger(async (context) =>
      exportStatement(context, await exportRequestOf(context, id, {}), company),
    );
    const file = [...files].find(([name]) => FILE_OF_FORMAT[format].test(name));
    if (!file)
      throw new SetoffError(`proposal ${id} is not confirmed, so it has no bookings`, { code: "unknown_file" });
    await save([file]);
    return {};
  },
});

export const listStatements = operation({
  name: "statements list",
  summary: "List one company's part in each published proposal, the newest first.",
  route: "GET /companies/{company}/statements",
  kind: "query",
  permission: "own",
  input: z.strictObject({ company: text, ...PAGE_FIELDS }),
  output: pageOf(
    z.object({
      ...{ proposal_id: id, status, created_at: time, currency: text },
      ...{ pays: amount, collects: amount, net_position: amount, loan: amount, pay_in: amount },
    }),
  ),
  async run(call, { company, ...page }) {
    const { narrowScope, requireCompanyIn } = await import("../../ledger/access/scope.js");
    const { listStatements } = await import("../../ledger/listings/statements.js");
    return readInScope(call, async (tx, scope) => {
      const own = (await narrowScope(tx, scope, await requireCompanyIn(tx, scope, company))) as CompanyScope;
      return pageJson(await listStatements(tx, own, page), withTextTimes);
    });
  },
});

export const drawReport = operation({
  name: "report",
  summary: "Make the funder's report on a proposal, as one HTML file.",
  route: "POST /proposals/{id}/reports",
  kind: "job",
  permission: "read",
  input: z.strictObject({
    id,
    frontier: flag.default(true).describe("False leaves out the frontier, which takes most of the time."),
    threads: RUN_QUESTION.shape.threads,
  }),
  output: z.object({ id, file: text }),
  check: ({ threads }) => void solveOptionsOf({ inclusion: 1, threads }),
  async run({ progress, signal, save, withLedger }, { id, frontier, threads = null }) {
    const { drawReport, readReport } = await import("../../app/reports/draw-report.js");
    const facts = await withLedger((context) => readReport(context, id, frontier));
    const file = `report-${id}.html`;
    const page = await drawReport(facts, threads, { progress, signal });
    stopIfAborted(signal);
    await save([[file, page]]);
    return { id, file };
  },
});
