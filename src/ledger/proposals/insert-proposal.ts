import { type Cover, type CoverTerms, coversOf } from "../../domain/cover.js";
import { unlimitedLoansOf } from "../../domain/credit-limits.js";
import { assert } from "../../domain/errors.js";
import { payablesOf } from "../../domain/network.js";
import { paymentReference } from "../../domain/payment-reference.js";
import { type Answer, isBalanced } from "../../domain/proposal.js";
import type { ProposalNetwork, WithdrawalCause } from "../../domain/stored-proposal.js";
import type { Change } from "../change-ledger.js";
import { type CopyRow, copyRows } from "../copy-rows.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { changeStatus } from "./change-status.js";
import { writeSnapshot } from "./snapshot.js";

export interface NewProposal {
  readonly runId: number;
  readonly revises: number | null;
  readonly status: "proposed" | "published";
  readonly note: string | null;
  readonly question: ProposalNetwork &
    CoverTerms & { readonly companyCodes: readonly string[]; readonly currencies: readonly string[] };
  readonly answer: Answer;
}

/** Stores a verified proposal whole, in bulk, and returns its id. */
export async function insertProposal(change: Change, proposal: NewProposal): Promise<number> {
  const { question, answer, status, note } = proposal;
  const { tx } = change;
  const covers = coversOf(answer.positions, question);
  assert(isBalanced(answer.positions, answer), "a new proposal's loans and pay-ins together equal its payouts");
  assert(covers.reduce((sum, { payIn }) => sum + payIn, 0n) === answer.payIn, "the pay-ins add up to the cash used");
  const id = await insertFigures(tx, proposal);
  await changeStatus(change, id, status, note);
  await copyRows(
    tx,
    "proposal_stages",
    ["proposal_id", "step", "stage", "settlement", "financing", "seconds"],
    answer.stages.map((stage, index) => [id, index + 1, stage.stage, stage.settlement, stage.financing, stage.seconds]),
  );
  const lineColumns = ["proposal_id", "invoice_id", "amount", "open_amount", "base_amount", "debtor", "creditor"];
  await copyRows(tx, "proposal_invoices", lineColumns, lineRows(id, proposal));
  await copyRows(
    tx,
    "proposal_positions",
    ["proposal_id", "company_id", "pays", "collects", "pay_in", "pay_in_reference", "settlement_currency", "transfer"],
    positionRows(id, proposal, covers),
  );
  await writeSnapshot(tx, id, question, answer.certificate, unlimitedLoansOf(question, covers));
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

async function insertFigures(tx: Database, { runId, revises, status, question, answer }: NewProposal): Promise<number> {
  const { currency, goal, partial, strategy, seconds, total, settlement, financing, bound, gap } = answer;
  const { id } = await tx
    .insertInto("proposals")
    .values({
      ...{ status, revises, currency, goal, partial, strategy, seconds, total, settlement, financing, bound, gap },
      run_id: runId,
      pay_in: answer.payIn,
      netting: answer.netting,
      exposure_room: answer.exposureRoom,
      rates: answer.rates,
      currencies: answer.rates && sql<string[]>`${question.currencies}::text[]`,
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
  const { network, companyCodes, invoiceIds, ownAmounts } = question;
  const { debtor, creditor, amount } = network;
  for (let invoice = 0; invoice < settled.length; invoice++) {
    if (settled[invoice] === 0) continue;
    const parties = [companyCodes[debtor[invoice]], companyCodes[creditor[invoice]]];
    const amounts = ownAmounts
      ? [ownAmounts[invoice], ownAmounts[invoice], settled[invoice]]
      : [settled[invoice], amount[invoice], null];
    yield [id, invoiceIds[invoice], ...amounts, ...parties];
  }
}

function* positionRows(id: number, { question, answer }: NewProposal, covers: readonly Cover[]): Generator<CopyRow> {
  const pays = payablesOf(question.network, answer.settled);
  for (const [company, { position, payIn, transfer }] of covers.entries()) {
    const [companyId, collects] = [question.companyIds[company], BigInt(pays[company]) + position];
    if (pays[company] === 0 && collects === 0n) continue;
    const reference = payIn > 0n ? paymentReference({ kind: "pay-in", proposalId: id, companyId }) : null;
    const converted = answer.rates ? [transfer.currency, transfer.amount] : [null, null];
    yield [id, companyId, pays[company], collects, payIn, reference, ...converted];
  }
}
