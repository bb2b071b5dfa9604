import type { Answer } from "../../domain/proposal.js";
import type { Revision } from "../../domain/stored-proposal.js";
import { type Change, readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { changeStatus } from "../../ledger/proposals/change-status.js";
import { invoiceDifferences, positionDifferences } from "../../ledger/proposals/difference.js";
import { insertProposal, insertWithdrawals } from "../../ledger/proposals/insert-proposal.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { loadProposalNetwork } from "../../ledger/proposals/snapshot.js";
import { withRun } from "../../ledger/runs/record-run.js";
import type { Context } from "../context.js";
import { VERSION } from "../version.js";
import { loadSettled } from "./load-settled.js";
import { requireOpen } from "./obstacles.js";
import { resolveWithdrawal, type Withdrawal } from "./resolve-withdrawal.js";
import { type Original, type RevisedQuestion, revisedQuestion } from "./revised-question.js";
import { readRunSettings } from "./run/read-run-settings.js";
import { solveAndStore } from "./run/solve-and-store.js";

const ACTION = "revised";

/** Replaces an open proposal with one that lacks the withdrawn invoices and is otherwise as like it as can be. */
export async function withdraw(context: Context, withdrawal: Withdrawal): Promise<Revision> {
  const { ledger, progress } = context;
  progress("Reading the proposal");
  const original = await readLedger(ledger, (tx) => readOriginal(tx, withdrawal.id));
  const named = await resolveWithdrawal(ledger.db, withdrawal, original.snapshot);
  const run = { kind: "withdrawal", version: VERSION, settings: original.settings } as const;
  const [after] = await withRun(ledger.db, run, (runId) =>
    solveAndStore(
      context,
      {
        action: "withdraw",
        runId,
        load: async () => [await readLedger(ledger, (tx) => revisedQuestion(tx, original, named))],
        store: (change, question, answer) => replace(change, runId, withdrawal, { question, answer }),
      },
      { signal: context.signal },
    ),
  );
  return {
    before: original.proposal,
    after,
    invoices: await invoiceDifferences(ledger.db, withdrawal.id, after.id),
    positions: await positionDifferences(ledger.db, withdrawal.id, after.id),
  };
}

async function readOriginal(tx: Database, id: number): Promise<Original> {
  const proposal = await readProposal(tx, id);
  requireOpen(proposal, ACTION);
  const settings = await readRunSettings(tx, proposal.runId);
  const snapshot = await loadProposalNetwork(tx, id);
  return { proposal, settings, snapshot, settled: await loadSettled(tx, id, snapshot.invoiceIds) };
}

/** The successor of a published proposal is published too, so that its invoices are never unreserved. */
async function replace(
  change: Change,
  runId: number,
  { id, note }: Withdrawal,
  solved: { question: RevisedQuestion; answer: Answer },
): Promise<number> {
  const { tx } = change;
  const original = await readProposal(tx, id);
  requireOpen(original, ACTION);
  await changeStatus(change, id, "superseded", `by a withdrawal (run ${runId})`);
  const status = original.status === "published" ? "published" : "proposed";
  const successorId = await insertProposal(change, { ...solved, runId, revises: id, status, note: note ?? null });
  await insertWithdrawals(tx, successorId, solved.question.withdrawn);
  return successorId;
}
