import { SetoffError, stopIfAborted } from "../../../domain/errors.js";
import type { Answer } from "../../../domain/proposal.js";
import type { ProposalNetwork, StoredProposal } from "../../../domain/stored-proposal.js";
import { answerQuestion, type Posed } from "../../../engine/answer-question.js";
import { type SolveOptions, withTimeShare } from "../../../engine/solve-options.js";
import type { Observers } from "../../../engine/threads/run-solver.js";
import type { Change } from "../../../ledger/change-ledger.js";
import type { Database } from "../../../ledger/ledger.js";
import { readProposal } from "../../../ledger/proposals/read-proposal.js";
import { lastCommitment } from "../../../ledger/proposals/reservations.js";
import { finishRun } from "../../../ledger/runs/record-run.js";
import { change } from "../../change.js";
import type { Context } from "../../context.js";

/** All that the solver is given for one proposal, as of one snapshot of the ledger. */
export interface Question extends Omit<Posed, "cash">, ProposalNetwork {
  /** Those of its invoices. */
  readonly currencies: readonly string[];
  /** Across currencies, by company index. */
  readonly settlementCurrencies: readonly string[] | null;
  readonly companyCodes: readonly string[];
  readonly options: SolveOptions;
  /** Its `lastCommitment` in that snapshot. */
  readonly commitment: number;
}

export interface RunPlan<Asked extends Question> {
  /** What the journal calls it. */
  readonly action: string;
  readonly runId: number;
  load(): Promise<Asked[]>;
  /** Stores one answer and returns the proposal's id. */
  store(change: Change, question: Asked, answer: Answer): Promise<number>;
}

export interface RunObservers {
  /** Aborting it fails the run, which then stores nothing. */
  readonly signal?: AbortSignal;
  /** Called in the transaction that stores the proposals: what it writes lands with them or not at all. */
  readonly onStore?: (tx: Database, runId: number) => Promise<void>;
}

const ATTEMPTS_MAX = 3;

/**
 * Solves with no lock held, then stores every currency's proposal in one transaction. A proposal that was published
 * or confirmed in between may have taken the same invoices or the same credit, so then it starts again.
 */
export async function solveAndStore<Asked extends Question>(
  context: Context,
  plan: RunPlan<Asked>,
  observers: RunObservers,
): Promise<StoredProposal[]> {
  const spent = { loadSeconds: 0, solveSeconds: 0 };
  for (let attempt = 0; attempt < ATTEMPTS_MAX; attempt++) {
    const lap = stopwatch();
    const questions = await plan.load();
    spent.loadSeconds += lap();
    const answers = await solveEach(questions, { progress: context.progress, signal: observers.signal });
    spent.solveSeconds += lap();
    context.progress("Storing the proposals");
    const stored = await change(context, { action: plan.action, touchesInvoices: false }, async (change) => {
      const { tx } = change;
      if (await isOvertaken(tx, questions)) return null;
      const proposals: StoredProposal[] = [];
      for (const [index, question] of questions.entries()) {
        proposals.push(await readProposal(tx, await plan.store(change, question, answers[index])));
      }
      await observers.onStore?.(tx, plan.runId);
      await finishRun(tx, plan.runId, { ...spent, storeSeconds: lap() });
      return proposals;
    });
    if (stored) return stored;
  }
  throw new SetoffError(
    `other proposals were published or confirmed during each of ${ATTEMPTS_MAX} attempts: try again`,
    { code: "run_overtaken" },
  );
}

async function solveEach(questions: readonly Question[], observers: Observers): Promise<Answer[]> {
  const allInvoices = questions.reduce((sum, question) => sum + question.invoiceIds.length, 0);
  const answers: Answer[] = [];
  stopIfAborted(observers.signal, "the run");
  for (const question of questions) {
    const options = withTimeShare(question.options, question.invoiceIds.length, allInvoices);
    answers.push(await answerQuestion(question, options, observers));
    stopIfAborted(observers.signal, "the run");
  }
  return answers;
}

async function isOvertaken(tx: Database, questions: readonly Question[]): Promise<boolean> {
  for (const question of questions) {
    if ((await lastCommitment(tx, question)) !== question.commitment) return true;
  }
  return false;
}

/** Each call gives the seconds since the last. */
function stopwatch(): () => number {
  let last = performance.now();
  return () => {
    const before = last;
    last = performance.now();
    return (last - before) / 1000;
  };
}
