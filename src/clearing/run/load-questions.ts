import { closenessOf } from "../../domain/paper-settings.js";
import { openCurrencies } from "../../ledger/open-invoices/eligible.js";
import { invoiceIdsOf, lastCommitment, publishedProposalIds } from "../../ledger/proposals/reservations.js";
import { companyCodesOf, overdueFlags } from "../../ledger/runs/network-facts.js";
import type { Snapshot } from "../load-network.js";
import { creditRoom } from "./credit-room.js";
import { eligibilityIn, type RunSettings } from "./run-request.js";
import type { Question } from "./solve-and-store.js";

/** The limit that the run's own file gives a company, if any. */
export type FileLimit = (companyCode: string, currency: string) => bigint | null;

/** A question for each currency that has eligible invoices. */
export async function loadQuestions(
  snapshot: Snapshot,
  settings: RunSettings,
  fileLimit: FileLimit | null,
): Promise<Question[]> {
  const questions: Question[] = [];
  for (const currency of await openCurrencies(snapshot.tx)) {
    if (settings.currencies && !settings.currencies.includes(currency)) continue;
    const question = await loadQuestion(snapshot, currency, settings, fileLimit);
    if (question.invoiceIds.length > 0) questions.push(question);
  }
  return questions;
}

async function loadQuestion(
  { tx, loadNetwork }: Snapshot,
  currency: string,
  settings: RunSettings,
  fileLimit: FileLimit | null,
): Promise<Question> {
  const options = { ...settings.options, goal: settings.goals?.[currency] ?? settings.options.goal };
  const published = await publishedProposalIds(tx, currency, null);
  const eligibility = { ...eligibilityIn(currency, settings), excludedInvoiceIds: await invoiceIdsOf(tx, published) };
  const loaded = await loadNetwork(currency, eligibility, closenessOf(options.paper, currency));
  const { invoiceIds, companyIds } = loaded;
  const companyCodes = await companyCodesOf(tx, companyIds);
  const fileLimits =
    fileLimit && Float64Array.from(companyCodes, (code) => Number(fileLimit(code, currency) ?? Number.NaN));
  return {
    ...{ ...loaded, currency, options, companyCodes, fileLimits },
    limits: await creditRoom(tx, { currency, companyIds, fileLimits, published }, settings),
    overdue: options.preferences.overdueFirst
      ? await overdueFlags(tx, currency, invoiceIds, settings.today)
      : undefined,
    commitment: await lastCommitment(tx, currency),
  };
}
