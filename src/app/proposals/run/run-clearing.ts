import { assert, stopIfAborted } from "../../../domain/errors.js";
import type { LeftOut } from "../../../domain/left-out.js";
import type { LimitRow, UnmatchedLimit } from "../../../domain/limit-table.js";
import type { Answer } from "../../../domain/proposal.js";
import type { StoredProposal } from "../../../domain/stored-proposal.js";
import { withAdvisoryLock } from "../../../ledger/advisory-lock.js";
import type { Change } from "../../../ledger/change-ledger.js";
import type { Database } from "../../../ledger/ledger.js";
import { supersedeProposed } from "../../../ledger/proposals/change-status.js";
import { insertProposal } from "../../../ledger/proposals/insert-proposal.js";
import { insertLeftOut } from "../../../ledger/runs/left-out.js";
import { withRun } from "../../../ledger/runs/record-run.js";
import type { Context } from "../../context.js";
import { VERSION } from "../../version.js";
import { withSnapshot } from "../load-network.js";
import { type SettlementTables, sharedAmountWarnings, unmatchedCashOf } from "../settlement-tables.js";
import { type MatchedFiles, matchFiles, strayImportedLimits } from "./credit-room.js";
import { loadQuestions } from "./load-questions.js";
import { type RunRequest, settingsOf } from "./run-request.js";
import { type Question, type RunObservers, solveAndStore } from "./solve-and-store.js";
import { weakLoanWarnings } from "./weak-loans.js";

export interface RunResult {
  readonly runId: number;
  /** One for each currency that has eligible invoices, or one across them all. */
  readonly proposals: readonly StoredProposal[];
  readonly leftOut: readonly LeftOut[];
  readonly unmatchedLimits: readonly UnmatchedLimit[];
  readonly unmatchedCash: readonly UnmatchedLimit[];
  readonly warnings: readonly string[];
}

export interface RunOptions extends RunObservers {
  /** Called once the run is recorded as under way, outside any transaction. */
  readonly onBegin?: () => Promise<void>;
  /** Read already. It is a promise so that a table that could not be read is recorded as this run's failure. */
  readonly limitTable?: Promise<readonly LimitRow[] | undefined>;
  /** Likewise. */
  readonly settlementTables?: Promise<SettlementTables>;
}

/** One run at a time, so that the proposal left open is always from the newest snapshot. */
const RUN_LOCK = "run";

/** Clears each currency from one snapshot of the ledger. A failure is recorded with its cause, then thrown. */
export function runClearing(context: Context, request: RunRequest, options: RunOptions = {}): Promise<RunResult> {
  const { ledger } = context;
  const settings = settingsOf(request, context.now());
  const record = { kind: "run", version: VERSION, settings: { ...settings, ambiguous: undefined } } as const;
  const run = (): Promise<RunResult> =>
    withRun(ledger.db, record, async (runId) => {
      await options.onBegin?.();
      const limitRows = await options.limitTable;
      const tables = (await options.settlementTables) ?? {};
      assert(tables.rates?.base === request.rates?.base, "a run across currencies is given its rates");
      let files: MatchedFiles = {};
      let strays: UnmatchedLimit[] = [];
      let leftOut: LeftOut[] = [];
      const load = (): Promise<Question[]> =>
        withSnapshot(context, async (snapshot) => {
          files = await matchFiles(snapshot.tx, limitRows, tables);
          strays = request.netting ? [] : await strayImportedLimits(snapshot.tx);
          const loaded = await loadQuestions(snapshot, settings, files, tables.rates ?? null);
          leftOut = loaded.leftOut;
          return loaded.questions;
        });
      const weakLoans: string[] = [];
      const store = async (change: Change, question: Question, answer: Answer): Promise<number> => {
        weakLoans.push(...weakLoanWarnings(answer));
        await supersedeProposed(change, [question.currency, ...question.currencies], `by run ${runId}`);
        return insertProposal(change, { runId, revises: null, status: "proposed", note: null, question, answer });
      };
      const onStore = async (tx: Database): Promise<void> => {
        await insertLeftOut(tx, runId, leftOut);
        await options.onStore?.(tx, runId);
      };
      const proposals = await solveAndStore(context, { action: "run", runId, load, store }, { ...options, onStore });
      const warnings = sharedAmountWarnings(proposals, {
        ...request,
        goal: request.options.goal,
        cashRows: tables.cashRows,
      });
      const unmatched = {
        unmatchedLimits: [...(files.limits?.unmatched ?? []), ...strays],
        unmatchedCash: unmatchedCashOf(files.cash),
      };
      return { runId, proposals, leftOut, warnings: [...warnings, ...weakLoans], ...unmatched };
    });
  return withAdvisoryLock(ledger, RUN_LOCK, run, () => stopIfAborted(options.signal, "the run"));
}
