import type { Eligibility } from "../../../domain/eligibility.js";
import { closenessOf } from "../../../domain/paper-settings.js";
import type { FileLimit } from "../../../engine/solve-networks.js";
import type { Database } from "../../../ledger/ledger.js";
import { openCurrencies } from "../../../ledger/open-invoices/eligible.js";
import { invoiceIdsOf, lastCommitment, publishedProposalIds } from "../../../ledger/proposals/reservations.js";
import { companyCodesOf, overdueFlags } from "../../../ledger/runs/network-facts.js";
import type { LoadedNetwork, Snapshot } from "../load-network.js";
import { creditRoom } from "./credit-room.js";
import { eligibilityIn, type RunSettings } from "./run-request.js";
import type { Question } from "./solve-and-store.js";

/** A run's settings as they apply to one currency, given what is published in it. */
export interface Terms {
  readonly currency: string;
  readonly settings: RunSettings;
  readonly published: readonly number[];
  readonly eligibility: Eligibility;
}

/** A question for each currency that has eligible invoices. */
export async function loadQuestions(
  { tx, loadNetwork }: Snapshot,
  settings: RunSettings,
  fileLimit: FileLimit | null,
): Promise<Question[]> {
  const questions: Question[] = [];
  for (const currency of await openCurrencies(tx)) {
    if (settings.currencies && !settings.currencies.includes(currency)) continue;
    const terms = await termsNow(tx, currency, settings, null);
    const loaded = await loadNetwork(currency, terms.eligibility, closenessOf(settings.options.paper, currency));
    const fileLimitsOf = (codes: readonly string[]): Float64Array | null =>
      fileLimit && Float64Array.from(codes, (code) => Number(fileLimit(code, currency) ?? Number.NaN));
    if (loaded.invoiceIds.length > 0) questions.push(await completeQuestion(tx, loaded, terms, fileLimitsOf));
  }
  return questions;
}

/** `revisedId` is a proposal that is being replaced, so that its reservations do not count. */
export async function termsNow(
  tx: Database,
  currency: string,
  settings: RunSettings,
  revisedId: number | null,
): Promise<Terms> {
  const published = await publishedProposalIds(tx, currency, revisedId);
  const eligibility = { ...eligibilityIn(currency, settings), excludedInvoiceIds: await invoiceIdsOf(tx, published) };
  return { currency, settings, published, eligibility };
}

/** Adds the goal and the funder's policy to a network. */
export async function completeQuestion(
  tx: Database,
  loaded: LoadedNetwork,
  { currency, settings, published }: Terms,
  fileLimitsOf: (companyCodes: readonly string[]) => Float64Array | null,
): Promise<Question> {
  const { invoiceIds, companyIds } = loaded;
  const { options, goals, today } = settings;
  const companyCodes = await companyCodesOf(tx, companyIds);
  const fileLimits = fileLimitsOf(companyCodes);
  return {
    ...loaded,
    currency,
    companyCodes,
    fileLimits,
    options: { ...options, goal: goals?.[currency] ?? options.goal },
    limits: await creditRoom(tx, { currency, companyIds, fileLimits, published }, settings),
    overdue: options.preferences.overdueFirst ? await overdueFlags(tx, currency, invoiceIds, today) : undefined,
    commitment: await lastCommitment(tx, currency),
  };
}
