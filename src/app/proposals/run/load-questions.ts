import type { Candidates } from "../../../domain/candidates.js";
import type { Eligibility } from "../../../domain/eligibility.js";
import type { LeftOut } from "../../../domain/left-out.js";
import { payablesOf } from "../../../domain/network.js";
import type { LedgerNetwork } from "../../../domain/open-invoices.js";
import { closenessOf } from "../../../domain/paper-settings.js";
import { type OwnAmounts, type Rates, requireRate } from "../../../domain/rates.js";
import { joinNetworks } from "../../../engine/join-networks.js";
import { indexOfId } from "../../../graph/network-builder.js";
import type { Database } from "../../../ledger/ledger.js";
import {
  invoiceIdsOf,
  lastCommitment,
  publishedProposalIds,
  type Reach,
} from "../../../ledger/proposals/reservations.js";
import { limitedCompanyIds } from "../../../ledger/runs/known-companies.js";
import { currenciesInQuestion, findLeftOut } from "../../../ledger/runs/left-out.js";
import { companyCodesOf, overdueFlags, settlementCurrenciesOf } from "../../../ledger/runs/network-facts.js";
import { type LedgerSnapshot, readNetwork } from "../load-network.js";
import {
  type CreditTerms,
  cashRoom,
  creditRoom,
  exposureRoom,
  type FileFacts,
  fileFactsOf,
  type MatchedFiles,
} from "./credit-room.js";
import { eligibilityIn, type RunSettings, refuseAmbiguousBounds, refuseAmbiguousTerms } from "./run-request.js";
import type { Question } from "./solve-and-store.js";

/** A run's settings as they apply to one proposal, given what is published within its reach. */
export interface ProposalTerms extends CreditTerms {
  readonly settings: RunSettings;
  eligibilityOf(currency: string): Eligibility;
}

/** A network with the graph's candidates, or one across currencies with its invoices' own amounts. */
export interface AskedNetwork extends LedgerNetwork {
  readonly candidates?: Candidates;
  readonly own: OwnAmounts | null;
}

/**
 * A question for each currency that has eligible invoices, or with rates one for them all, and the debt that none of
 * them includes.
 */
export async function loadQuestions(
  { tx, loadNetwork }: LedgerSnapshot,
  settings: RunSettings,
  files: MatchedFiles,
  rates: Rates | null,
): Promise<{ questions: Question[]; leftOut: LeftOut[] }> {
  const all = (await currenciesInQuestion(tx)).filter((currency) => settings.currencies?.includes(currency) ?? true);
  const questions: Question[] = [];
  const leftOut: LeftOut[] = [];
  for (const currencies of rates ? [all] : all.map((currency) => [currency])) {
    const terms = await termsNow(tx, { currency: rates?.base ?? currencies[0], rates }, settings, null);
    const { currency, eligibilityOf } = terms;
    for (const one of currencies) leftOut.push(...(await findLeftOut(tx, one, eligibilityOf(one))));
    const loaded =
      rates || settings.netting
        ? await readAsked(tx, currencies, terms)
        : {
            ...(await loadNetwork(currency, eligibilityOf(currency), closenessOf(settings.options.paper, currency))),
            own: null,
          };
    if (loaded.invoiceIds.length === 0) continue;
    refuseAmbiguousTerms(settings, currency);
    questions.push(await completeQuestion(tx, loaded, terms, await fileFactsOf(tx, files, loaded.companyIds, terms)));
  }
  return { questions, leftOut };
}

/** `revisedId` is a proposal that is being replaced, so that its reservations do not count. */
export async function termsNow(
  tx: Database,
  { currency, rates }: Reach,
  settings: RunSettings,
  revisedId: number | null,
): Promise<ProposalTerms> {
  const published = await publishedProposalIds(tx, { currency, rates }, revisedId);
  const excludedInvoiceIds = await invoiceIdsOf(tx, published);
  const eligibilityOf = (owedIn: string): Eligibility => {
    refuseAmbiguousBounds(settings, owedIn);
    return { ...eligibilityIn(owedIn, settings), excludedInvoiceIds };
  };
  return { currency, rates, settings, published, eligibilityOf };
}

/** The eligible invoices straight from the ledger: those of the one currency, or with rates of all, joined. */
export async function readAsked(
  tx: Database,
  currencies: readonly string[],
  { rates, eligibilityOf }: ProposalTerms,
): Promise<AskedNetwork> {
  const parts: (LedgerNetwork & { currency: string })[] = [];
  for (const currency of currencies)
    parts.push({ ...(await readNetwork(tx, currency, eligibilityOf(currency))), currency });
  if (!rates) return { ...parts[0], own: null };
  const invoiceIds = Int32Array.from(parts.flatMap((part) => Array.from(part.invoiceIds))).sort();
  const joined = joinNetworks(parts, rates, (part, invoice) => indexOfId(invoiceIds, parts[part].invoiceIds[invoice]));
  return { ...joined, invoiceIds, companyIds: Int32Array.from(joined.companyIds) };
}

/** Adds the goal, the funder's policy and the companies' own terms to a network. */
export async function completeQuestion(
  tx: Database,
  { own, ...loaded }: AskedNetwork,
  terms: ProposalTerms,
  { fileLimits, limited, fileCash }: FileFacts,
): Promise<Question> {
  const { currency, rates, settings } = terms;
  const { network, invoiceIds, companyIds } = loaded;
  const { options, goals, today, netting = false } = settings;
  const companyCodes = await companyCodesOf(tx, companyIds);
  const withImportedLimit = await limitedCompanyIds(tx);
  const currencies = own ? [...new Set(own.currencies)].sort() : [currency];
  return {
    ...loaded,
    ...{ currency, currencies, rates, netting, companyCodes, fileLimits, fileCash },
    ownAmounts: own?.amounts ?? null,
    settlementCurrencies: rates && (await payableIn(tx, companyIds, companyCodes, rates)),
    limited: Uint8Array.from(companyIds, (id, company) => limited?.[company] || Number(withImportedLimit.has(id))),
    options: { ...options, goal: goals?.[currency] ?? options.goal },
    limits: netting ? null : await creditRoom(tx, { companyIds, fileLimits }, terms),
    cash: netting ? payablesOf(network) : await cashRoom(tx, { companyIds, fileCash }, terms),
    exposureRoom: await exposureRoom(tx, terms),
    overdue: options.preferences.overdueFirst ? await overdueFlags(tx, currencies, invoiceIds, today) : undefined,
    commitment: await lastCommitment(tx, terms),
  };
}

async function payableIn(
  tx: Database,
  companyIds: Int32Array,
  codes: readonly string[],
  rates: Rates,
): Promise<string[]> {
  return (await settlementCurrenciesOf(tx, companyIds)).map((currency = rates.base, company) => {
    requireRate(rates, currency, `the settlement currency of ${codes[company]}`);
    return currency;
  });
}
