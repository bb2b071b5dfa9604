import type { LeftOut } from "../../../domain/left-out.js";
import type { LimitRow, MatchedLimits, UnmatchedLimit } from "../../../domain/limit-table.js";
import type { Proposal } from "../../../domain/proposal.js";
import type { StoredProposal } from "../../../domain/stored-proposal.js";
import { withAdvisoryLock } from "../../../ledger/advisory-lock.js";
import type { Change } from "../../../ledger/change-ledger.js";
import type { Database } from "../../../ledger/ledger.js";
import { supersedeProposed } from "../../../ledger/proposals/change-status.js";
import { insertProposal } from "../../../ledger/proposals/insert-proposal.js";
import { insertLeftOut } from "../../../ledger/runs/left-out.js";
import { withRun } from "../../../ledger/runs/record-run.js";
import type { Context } from "../../context.js";
import { postReading } from "../../operations/schedule/read-status.js";
import { VERSION } from "../../version.js";
import { withSnapshot } from "../load-network.js";
import { matchLimitsInLedger, strayImportedLimits } from "./credit-room.js";
import { loadQuestions } from "./load-questions.js";
import { type RunRequest, settingsOf } from "./run-request.js";
import { type Question, type RunObservers, solveAndStore, stopIfAborted } from "./solve-and-store.js";

export interface RunResult {
  readonly runId: number;
  /** One for each currency that has eligible invoices. */
  readonly proposals: readonly StoredProposal[];
  readonly leftOut: readonly LeftOut[];
  readonly unmatchedLimits: readonly UnmatchedLimit[];
}

export interface RunOptions extends RunObservers {
  /** Read already. It is a promise so that a table that could not be read is recorded as this run's failure. */
  readonly limitTable?: Promise<readonly LimitRow[] | undefined>;
}

/** One run at a time, so that the proposal left open is always from the newest snapshot. */
const RUN_LOCK = "run";

/** Clears each currency from one snapshot of the ledger. A failure is recorded with its cause, then thrown. */
export function runClearing(context: Context, request: RunRequest, options: RunOptions = {}): Promise<RunResult> {
  const { ledger } = context;
  const settings = settingsOf(request, context.now());
  const run = (): Promise<RunResult> =>
    withRun(ledger.db, { kind: "run", version: VERSION, settings }, async (runId) => {
      await postReading(context);
      const limitRows = await options.limitTable;
      let file: MatchedLimits | undefined;
      let strays: UnmatchedLimit[] = [];
      let leftOut: LeftOut[] = [];
      const load = (): Promise<Question[]> =>
        withSnapshot(context, async (snapshot) => {
          file = limitRows && (await matchLimitsInLedger(snapshot.tx, limitRows));
          strays = await strayImportedLimits(snapshot.tx);
          const loaded = await loadQuestions(snapshot, settings, file);
          leftOut = loaded.leftOut;
          return loaded.questions;
        });
      const store = async (change: Change, question: Question, answer: Proposal): Promise<number> => {
        await supersedeProposed(change, question.currency, `by run ${runId}`);
        return insertProposal(change, { runId, revises: null, status: "proposed", note: null, question, answer });
      };
      const onStore = async (tx: Database): Promise<void> => {
        await insertLeftOut(tx, runId, leftOut);
        await options.onStore?.(tx, runId);
      };
      const proposals = await solveAndStore(context, { action: "run", runId, load, store }, { ...options, onStore });
      return { runId, proposals, leftOut, unmatchedLimits: [...(file?.unmatched ?? []), ...strays] };
    });
  return withAdvisoryLock(ledger, RUN_LOCK, run, () => stopIfAborted(options.signal));
}
