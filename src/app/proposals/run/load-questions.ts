import type { Eligibility } from "../../../domain/eligibility.js";
import type { LeftOut } from "../../../domain/left-out.js";
import type { MatchedLimits } from "../../../domain/limit-table.js";
import { closenessOf } from "../../../domain/paper-settings.js";
import type { Database } from "../../../ledger/ledger.js";
import { invoiceIdsOf, lastCommitment, publishedProposalIds } from "../../../ledger/proposals/reservations.js";
import { limitedCompanyIds } from "../../../ledger/runs/known-companies.js";
import { currenciesInQuestion, findLeftOut } from "../../../ledger/runs/left-out.js";
import { companyCodesOf, overdueFlags } from "../../../ledger/runs/network-facts.js";
import type { LedgerSnapshot, LoadedNetwork } from "../load-network.js";
import { creditRoom, type FileFacts, fileFactsOf } from "./credit-room.js";
import { eligibilityIn, type RunSettings } from "./run-request.js";
import type { Question } from "./solve-and-store.js";

/** A run's settings as they apply to one currency, given what is published in it. */
export interface CurrencyTerms {
  readonly currency: string;
  readonly settings: RunSettings;
  readonly published: readonly number[];
  readonly eligibility: Eligibility;
}

/** A question for each currency that has eligible invoices, and the debt that none of them includes. */
export async function loadQuestions(
  { tx, loadNetwork }: LedgerSnapshot,
  settings: RunSettings,
  file?: MatchedLimits,
): Promise<{ questions: Question[]; leftOut: LeftOut[] }> {
  const questions: Question[] = [];
  const leftOut: LeftOut[] = [];
  for (const currency of await currenciesInQuestion(tx)) {
    if (settings.currencies && !settings.currencies.includes(currency)) continue;
    const terms = await termsNow(tx, currency, settings, null);
    leftOut.push(...(await findLeftOut(tx, currency, terms.eligibility)));
    const loaded = await loadNetwork(currency, terms.eligibility, closenessOf(settings.options.paper, currency));
    if (loaded.invoiceIds.length === 0) continue;
    questions.push(await completeQuestion(tx, loaded, terms, await fileFactsOf(tx, file, loaded.companyIds, terms)));
  }
  return { questions, leftOut };
}

/** `revisedId` is a proposal that is being replaced, so that its reservations do not count. */
export async function termsNow(
  tx: Database,
  currency: string,
  settings: RunSettings,
  revisedId: number | null,
): Promise<CurrencyTerms> {
  const published = await publishedProposalIds(tx, currency, revisedId);
  const eligibility = { ...eligibilityIn(currency, settings), excludedInvoiceIds: await invoiceIdsOf(tx, published) };
  return { currency, settings, published, eligibility };
}

/** Adds the goal and the funder's policy to a network. */
export async function completeQuestion(
  tx: Database,
  loaded: LoadedNetwork,
  terms: CurrencyTerms,
  { fileLimits, limited }: FileFacts,
): Promise<Question> {
  const { currency, settings } = terms;
  const { invoiceIds, companyIds } = loaded;
  const { options, goals, today } = settings;
  const companyCodes = await companyCodesOf(tx, companyIds);
  const withImportedLimit = await limitedCompanyIds(tx);
  return {
    ...loaded,
    currency,
    companyCodes,
    fileLimits,
    limited: Uint8Array.from(companyIds, (id, company) => limited?.[company] || Number(withImportedLimit.has(id))),
    options: { ...options, goal: goals?.[currency] ?? options.goal },
    limits: await creditRoom(tx, { companyIds, fileLimits }, terms),
    overdue: options.preferences.overdueFirst ? await overdueFlags(tx, currency, invoiceIds, today) : undefined,
    commitment: await lastCommitment(tx, currency),
  };
}
