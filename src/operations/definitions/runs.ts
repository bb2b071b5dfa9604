import { z } from "../../app/zod.js";
import { stopIfAborted, UsageError } from "../../domain/errors.js";
import { DEFAULT_INCLUSIONS, INCLUSIONS_MAX } from "../../domain/frontier.js";
import { LEFT_OUT_REASONS, type LeftOutReason } from "../../domain/left-out.js";
import { unmatchedLimitRecord } from "../../domain/limit-table.js";
import { formatAmount } from "../../domain/money.js";
import { optionName } from "../../domain/option-name.js";
import { amount, count, flag, id, text } from "../fields.js";
import {
  ELIGIBILITY_FIELDS,
  POLICY_UPLOADS,
  RUN_QUESTION,
  readLimitUpload,
  readSettlementUploads,
  runRequestOf,
} from "../inputs/clearing.js";
import { operation } from "../operation.js";
import { FRONTIER, frontierJson, UNMATCHED_ROWS } from "../views/clearing.js";
import { STORED_PROPOSAL, storedProposalJson } from "../views/proposal.js";

export const run = operation({
  name: "run",
  summary: "Clear the ledger's open invoices, and store a proposal for each currency.",
  route: "POST /runs",
  kind: "job",
  permission: "operate",
  input: RUN_QUESTION.extend({
    selection: flag.optional().describe("Also make selection.csv, of the settled invoices."),
  }),
  uploads: POLICY_UPLOADS,
  output: z.object({
    run_id: id,
    proposals: z.array(STORED_PROPOSAL),
    left_out: z.array(
      z.object({
        currency: text,
        reason: z.enum(Object.keys(LEFT_OUT_REASONS) as LeftOutReason[]),
        invoices: count,
        amount,
      }),
    ),
    unmatched_limits: UNMATCHED_ROWS,
    warnings: z.array(text),
    unmatched_cash: UNMATCHED_ROWS,
  }),
  check: (question, uploads) => void runRequestOf(question, uploads),
  async run({ uploads, onTable, signal, save, withLedger }, question) {
    const limitTable = readLimitUpload(question, uploads, onTable);
    const settlementTables = readSettlementUploads(question, uploads, onTable);
    // The run throws these failures, and records them as its own.
    await Promise.allSettled([limitTable, settlementTables]);
    const [{ runClearing }, { coversIn }, { postReading }] = await Promise.all([
      import("../../app/proposals/run/run-clearing.js"),
      import("../../app/proposals/look-up.js"),
      import("../../app/status/read-status.js"),
    ]);
    return withLedger(async (context) => {
      const options = { limitTable, settlementTables, signal, onBegin: () => postReading(context) };
      const result = await runClearing(context, runRequestOf(question, uploads), options);
      const covers = await coversIn(context, result.proposals);
      if (question.selection) {
        const { selectionFileOf } = await import("../../app/proposals/read-selections.js");
        await save([["selection.csv", await selectionFileOf(context, result.proposals)]]);
      }
      return {
        run_id: result.runId,
        proposals: result.proposals.map((proposal, index) => storedProposalJson(proposal, covers[index])),
        left_out: result.leftOut.map((row) => ({ ...row, amount: formatAmount(row.amount, row.currency) })),
        unmatched_limits: result.unmatchedLimits.map(unmatchedLimitRecord),
        warnings: result.warnings,
        unmatched_cash: result.unmatchedCash.map(unmatchedLimitRecord),
      };
    });
  },
});

const { partial, default_limit, seed, threads, decimal, encoding, ambiguous_amounts } = RUN_QUESTION.shape;

export const drawFrontier = operation({
  name: "frontier",
  summary: "Show the financing that each inclusion of the open invoices needs, and the least that it could need.",
  route: "POST /frontiers",
  kind: "job",
  permission: "read",
  input: z.strictObject({
    inclusions: z.array(z.number().min(0).max(1)).max(INCLUSIONS_MAX).optional(),
    paper: flag.optional().describe("Also trace the strategies paper-add and paper-remove."),
    csv: flag.optional().describe("Also make frontier.csv."),
    chart: flag.optional().describe("Also make frontier.svg."),
    ...{ partial, default_limit, seed, threads, decimal, encoding, ambiguous_amounts },
    ...z.object(ELIGIBILITY_FIELDS).partial().shape,
  }),
  uploads: { limits: POLICY_UPLOADS.limits },
  output: z.object({ frontiers: z.array(FRONTIER), unmatched_limits: UNMATCHED_ROWS }),
  check({ paper, ...question }, uploads) {
    if (paper && question.partial) {
      throw new UsageError(
        `the paper's strategies settle whole invoices: drop ${optionName("paper")} or ${optionName("partial")}`,
      );
    }
    runRequestOf({ ...question, inclusion: 1 }, uploads);
  },
  async run(
    { uploads, onTable, progress, signal, save, withLedger },
    { inclusions = [...DEFAULT_INCLUSIONS], paper = false, ...question },
  ) {
    const [{ debtsInLedger }, { drawFrontiers }, { frontierFiles }] = await Promise.all([
      import("../../app/reports/frontier-debts.js"),
      import("../../app/reports/draw-frontiers.js"),
      import("../../report/frontier-files.js"),
    ]);
    const request = runRequestOf({ ...question, inclusion: 1 }, uploads);
    const limitRows = await readLimitUpload(question, uploads, onTable);
    const { debts, unmatchedLimits } = await withLedger((context) => debtsInLedger(context, request, limitRows));
    const frontiers = await drawFrontiers(
      debts,
      { inclusions, withPaper: paper, options: request.options },
      { progress, signal },
    );
    stopIfAborted(signal);
    await save(await frontierFiles(frontiers, question));
    return { frontiers: frontiers.map(frontierJson), unmatched_limits: unmatchedLimits.map(unmatchedLimitRecord) };
  },
});
