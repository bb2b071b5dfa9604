import { setTimeout as sleep } from "node:timers/promises";
import type { Proposal } from "../../../domain/proposal.js";
import type { StoredProposal } from "../../../domain/stored-proposal.js";
import { releaseAdvisoryLock, tryAdvisoryLock } from "../../../ledger/advisory-lock.js";
import type { Database, Ledger } from "../../../ledger/ledger.js";
import { supersedeProposed } from "../../../ledger/proposals/change-status.js";
import { insertProposal } from "../../../ledger/proposals/insert-proposal.js";
import { withRun } from "../../../ledger/runs/record-run.js";
import { readLimits } from "../../companies/read-limits.js";
import type { StoreSettings } from "../../settings.js";
import { VERSION } from "../../version.js";
import { withSnapshot } from "../load-network.js";
import { loadQuestions } from "./load-questions.js";
import { type RunRequest, settingsOf } from "./run-request.js";
import { type Question, type RunObservers, solveAndStore, stopIfAborted } from "./solve-and-store.js";

export interface RunResult {
  readonly runId: number;
  /** One for each currency that has eligible invoices. */
  readonly proposals: readonly StoredProposal[];
}

const RUN_LOCK = "run";
const POLL_MILLISECONDS = 200;

/** Clears each currency from one snapshot of the ledger. A failure is recorded with its cause, then thrown. */
export function runClearing(
  stores: StoreSettings,
  ledger: Ledger,
  request: RunRequest,
  observers: RunObservers = {},
): Promise<RunResult> {
  const settings = settingsOf(request);
  const { progress = (): void => {} } = observers;
  return inTurn(ledger.db, observers, () =>
    withRun(ledger.db, { kind: "run", version: VERSION, settings }, async (runId) => {
      const path = settings.limits?.file;
      const fileLimit = path === undefined ? null : await readLimits({ path, options: {} });
      const load = (): Promise<Question[]> =>
        withSnapshot(stores, ledger, progress, (snapshot) => loadQuestions(snapshot, settings, fileLimit));
      const store = async (tx: Database, question: Question, answer: Proposal): Promise<number> => {
        await supersedeProposed(tx, question.currency, `by run ${runId}`);
        return insertProposal(tx, { runId, revises: null, status: "proposed", note: null, question, answer });
      };
      return { runId, proposals: await solveAndStore(ledger, { runId, load, store }, observers) };
    }),
  );
}

/** One run at a time, so that the proposal left open is always from the newest snapshot. */
async function inTurn<Result>(
  db: Database,
  { progress, signal }: RunObservers,
  work: () => Promise<Result>,
): Promise<Result> {
  while (!(await tryAdvisoryLock(db, RUN_LOCK))) {
    stopIfAborted(signal);
    progress?.("Waiting for another run to end");
    await sleep(POLL_MILLISECONDS);
  }
  try {
    return await work();
  } finally {
    // A lost connection has released it already.
    await releaseAdvisoryLock(db, RUN_LOCK).catch(() => {});
  }
}
