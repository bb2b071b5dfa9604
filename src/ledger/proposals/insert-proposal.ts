import { unlimitedLoansOf } from "../../domain/credit-limits.js";
import { assert } from "../../domain/errors.js";
import { isBalanced, type Proposal } from "../../domain/proposal.js";
import type { ProposalNetwork, WithdrawalCause } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";
import { type CopyRow, copyRows } from "../copy-rows.js";
import type { Database } from "../ledger.js";
import { changeStatus } from "./change-status.js";
import { writeSnapshot } from "./snapshot.js";

export interface NewProposal {
  readonly runId: number;
  readonly revises: number | null;
  readonly status: "proposed" | "published";
  readonly note: string | null;
  readonly question: ProposalNetwork & { readonly companyCodes: readonly string[] };
  readonly answer: Proposal;
}

/** Stores a verified proposal whole, in bulk, and returns its id. */
export async function insertProposal(change: Change, proposal: NewProposal): Promise<number> {
  const { question, answer, status, note } = proposal;
  const { tx } = change;
  assert(isBalanced(answer.positions, answer.financing), "a new proposal's loans and payouts each equal its financing");
  const id = await insertFigures(tx, proposal);
  await changeStatus(change, id, status, note);
  await copyRows(
    tx,
    "proposal_stages",
    ["proposal_id", "step", "stage", "settlement", "financing", "seconds"],
    answer.stages.map((stage, index) => [id, index + 1, stage.stage, stage.settlement, stage.financing, stage.seconds]),
  );
  const lineColumns = ["proposal_id", "invoice_id", "amount", "open_amount", "debtor", "creditor"];
  await copyRows(tx, "proposal_invoices", lineColumns, lineRows(id, proposal));
  await copyRows(
    tx,
    "proposal_positions",
    ["proposal_id", "company_id", "pays", "collects"],
    positionRows(id, proposal),
  );
  await writeSnapshot(tx, id, question, answer.certificate, unlimitedLoansOf(question, answer.positions));
  return id;
}

export function insertWithdrawals(
  tx: Database,
  proposalId: number,
  causes: ReadonlyMap<number, WithdrawalCause>,
): Promise<void> {
  const rows = Array.from(causes, ([invoiceId, cause]) => [proposalId, invoiceId, cause]);
  return copyRows(tx, "withdrawals", ["proposal_id", "invoice_id", "cause"], rows);
}

async function insertFigures(tx: Database, { runId, revises, status, answer }: NewProposal): Promise<number> {
  const { currency, goal, partial, strategy, seconds, total, settlement, financing, bound, gap } = answer;
  const { id } = await tx
    .insertInto("proposals")
    .values({
      ...{ status, revises, currency, goal, partial, strategy, seconds, total, settlement, financing, bound, gap },
      run_id: runId,
      goal_reached: answer.goalReached,
      seed: BigInt(answer.seed),
      certified_bound: answer.certifiedBound,
      preference_cost: answer.preferenceCost,
      invoices: answer.invoices,
      companies: answer.companies,
    })
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

function* lineRows(id: number, { question, answer: { settled } }: NewProposal): Generator<CopyRow> {
  const { network, companyCodes, invoiceIds } = question;
  const { debtor, creditor, amount } = network;
  for (let invoice = 0; invoice < settled.length; invoice++) {
    if (settled[invoice] === 0) continue;
    const parties = [companyCodes[debtor[invoice]], companyCodes[creditor[invoice]]];
    yield [id, invoiceIds[invoice], settled[invoice], amount[invoice], ...parties];
  }
}

function* positionRows(id: number, { question: { network, companyIds }, answer }: NewProposal): Generator<CopyRow> {
  const pays = new Float64Array(network.companyCount);
  answer.settled.forEach((amount, invoice) => {
    pays[network.debtor[invoice]] += amount;
  });
  for (let company = 0; company < pays.length; company++) {
    const collects = BigInt(pays[company]) + answer.positions[company];
    if (pays[company] > 0 || collects > 0n) yield [id, companyIds[company], pays[company], collects];
  }
}
