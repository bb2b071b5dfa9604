import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Located } from "../../domain/admission/import-rows.js";
import type { NoteBook } from "../../domain/admission/note-book.js";
import type { BankEntry } from "../../domain/bank-entry.js";
import { SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import { addTo } from "../../domain/multimap.js";
import type { PayIn, Receipt } from "../../domain/pay-in.js";
import { type PaymentPurpose, paymentReference, purposesIn } from "../../domain/payment-reference.js";
import type { Loan } from "../../domain/repayment.js";
import { minorUnits } from "../../feeds/tables/read-table.js";
import type { CompanyScope } from "../../ledger/access/scope.js";
import { type Batch, inBatch } from "../../ledger/batches/in-batch.js";
import type { Database } from "../../ledger/ledger.js";
import {
  outstandingPayIns,
  payInsOf,
  type RecordedReceipt,
  receiptsOf,
  recordReceipts,
} from "../../ledger/loans/pay-ins.js";
import { loansOfProposal, relyOnBatches } from "../../ledger/loans/repayments.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { recordRepayments } from "./import-repayments.js";
import type { ReceiptTable } from "./read-receipts.js";
import { requireConfirmed } from "./reverse.js";

/** A payment that quotes one reference. */
interface Matched extends BankEntry, Located, PaymentPurpose {
  readonly reference: string;
  readonly transactionId: string;
}

/** With a proposal all of its pay-ins, and otherwise all that are still due. */
export async function listPayIns(tx: Database, scope: CompanyScope | null, proposalId?: number): Promise<PayIn[]> {
  if (proposalId === undefined) return outstandingPayIns(tx, scope);
  requireConfirmed(await readProposal(tx, proposalId, scope), "no pay-in is due");
  return payInsOf(tx, [proposalId], scope);
}

/** Records pay-ins and repayments by the references that they quote, as one batch. Importing twice changes nothing. */
export function importReceipts(context: Context, table: ReceiptTable): Promise<BatchSummary> {
  return change(context, { action: "import pay-ins", touchesInvoices: false }, (change) =>
    inBatch(change, "pay-ins", table.label, async (batch) => {
      for (const row of table.rejected) batch.book.record(row, "rejected", row.reason);
      const matched = withoutReturns(batch.book, matchReferences(batch.book, table));
      await receivePayIns(
        batch,
        matched.filter(({ kind }) => kind === "pay-in"),
      );
      await receiveRepayments(
        batch,
        matched.filter(({ kind }) => kind === "loan"),
      );
    }),
  );
}

function matchReferences(book: NoteBook, { rows, isStatement }: ReceiptTable): Matched[] {
  const likes = new Map<string, number>();
  return rows.flatMap((row) => {
    const purposes = purposesIn(row.text);
    if (purposes.length === 1) {
      const reference = paymentReference(purposes[0]);
      // With no id from the bank, a payment is known by its looks and by how many like it came before it in the file.
      const looks = [reference, row.bookedOn ?? [], Number(row.decimal)].flat().join(" ");
      likes.set(looks, (likes.get(looks) ?? 0) + 1);
      return { ...row, ...purposes[0], reference, transactionId: row.transactionId ?? `${looks} #${likes.get(looks)}` };
    }
    if (purposes.length > 1) book.record(row, "rejected", "it quotes several references: list its parts in a table");
    else if (!isStatement) book.record(row, "rejected", "it quotes no reference of a pay-in or a loan");
    else if (row.direction === "out") book.count("no-debt");
    else book.record(row, "no-debt", `${row.decimal} ${row.currency} arrived with no reference of a pay-in or a loan`);
    return [];
  });
}

/** Money that left under a reference was sent back, so what arrived under it in the same file is in doubt too. */
function withoutReturns(book: NoteBook, rows: readonly Matched[]): Matched[] {
  const returned = new Set(rows.filter(({ direction }) => direction === "out").map(({ reference }) => reference));
  for (const row of rows.filter(({ reference }) => returned.has(reference))) {
    const advice = "undo any batch that recorded it, and list what was kept in a table";
    book.record(row, "rejected", `money under ${row.reference} left the account again: ${advice}`);
  }
  return rows.filter(({ reference }) => !returned.has(reference));
}

async function receivePayIns(batch: Batch, rows: readonly Matched[]): Promise<void> {
  const { tx, book } = batch;
  const proposalIds = new Set(rows.map(({ proposalId }) => proposalId));
  const payIns = new Map((await payInsOf(tx, proposalIds)).map((payIn) => [keyOf(payIn), payIn]));
  const recorded = new Map<string, RecordedReceipt[]>();
  for (const receipt of await receiptsOf(tx, proposalIds)) addTo(recorded, keyOf(receipt), receipt);
  const added: (Receipt & { payIn: PayIn })[] = [];
  const repeatedBatches = new Set<number>();
  for (const row of rows) {
    const payIn = payIns.get(keyOf(row));
    if (payIn?.status !== "confirmed") {
      const reason = payIn && `proposal ${payIn.proposalId} is ${payIn.status}, so its pay-ins are not due`;
      book.record(row, "rejected", reason ?? `no pay-in has the reference ${row.reference}`);
      continue;
    }
    const amount = amountOf(book, row, payIn.currency);
    if (amount === null) continue;
    const money = (minor: bigint): string => displayAmount(minor, payIn.currency);
    const earlier = recorded.get(keyOf(row)) ?? [];
    const same = earlier.find(({ transactionId }) => transactionId === row.transactionId);
    if (same?.amount === amount) {
      book.record(row, "duplicate", null);
      repeatedBatches.add(same.batchId);
    } else if (same) {
      book.record(row, "conflict", `payment ${row.transactionId} is recorded as ${money(same.amount)}`);
    } else if (amount > payIn.due - payIn.received) {
      book.record(
        row,
        "rejected",
        `it is ${money(amount)}, and ${payIn.company} has ${money(payIn.due - payIn.received)} left to pay in`,
      );
    } else {
      book.record(row, "added", null);
      const like = earlier.find((receipt) => receipt.amount === amount && receipt.batchId !== batch.id);
      if (like)
        book.record(
          row,
          "warning",
          `batch ${like.batchId} also has ${money(amount)} from ${payIn.company}. If this is that payment, undo this batch`,
        );
      added.push({ ...row, amount, payIn });
      addTo(recorded, keyOf(row), { ...row, amount, batchId: batch.id });
      payIns.set(keyOf(row), { ...payIn, received: payIn.received + amount });
    }
  }
  await recordReceipts(batch, added);
  await relyOnBatches(batch, repeatedBatches);
}

async function receiveRepayments(batch: Batch, rows: readonly Matched[]): Promise<void> {
  const loans = new Map<string, Loan>();
  for (const proposalId of new Set(rows.map((row) => row.proposalId)))
    for (const loan of await loansOfProposal(batch.tx, proposalId)) loans.set(keyOf(loan), loan);
  const repayments = rows.flatMap((row) => {
    const loan = loans.get(keyOf(row));
    if (!loan) batch.book.record(row, "rejected", `no loan has the reference ${row.reference}`);
    const amount = loan ? amountOf(batch.book, row, loan.currency) : null;
    if (!loan || amount === null) return [];
    return { ...row, reference: row.transactionId, company: loan.company, currency: loan.currency, amount };
  });
  await recordRepayments(batch, repayments);
}

/** In minor units of the currency that is due. Null for a row that it has rejected. */
function amountOf(book: NoteBook, row: Matched, currency: string): bigint | null {
  try {
    if ((row.currency ?? currency) !== currency)
      throw new SetoffError(`it is in ${row.currency}, and ${row.reference} is due in ${currency}`);
    const amount = minorUnits(row.decimal, currency);
    if (amount === 0n) throw new SetoffError("a payment must be more than 0");
    return amount;
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    book.record(row, "rejected", error.message);
    return null;
  }
}

function keyOf({ proposalId, companyId }: Pick<Receipt, "proposalId" | "companyId">): string {
  return `${proposalId} ${companyId}`;
}
