import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { LimitRow, UnmatchedLimit } from "../../domain/limit-table.js";
import type { Progress } from "../../domain/progress.js";
import type { Debts } from "../../engine/pose-problem.js";
import { limitsOf } from "../../engine/solve-networks.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { openCurrencies } from "../../ledger/open-invoices/eligible.js";
import type { Context } from "../context.js";
import { type DebtDocuments, readDebtDocuments } from "../proposals/debts-in-documents.js";
import { readNetwork } from "../proposals/load-network.js";
import { cashRoom, creditRoom, fileFactsOf, matchFiles } from "../proposals/run/credit-room.js";
import { termsNow } from "../proposals/run/load-questions.js";
import { type RunRequest, refuseAmbiguousTerms, settingsOf } from "../proposals/run/run-request.js";

export interface FrontierDebts {
  readonly debts: readonly Debts[];
  readonly unmatchedLimits: readonly UnmatchedLimit[];
}

/** The debts as `solve` would see them. */
export async function debtsInDocuments(
  input: DebtDocuments,
  progress: Progress,
): Promise<FrontierDebts & { summary: BatchSummary }> {
  const { networks, summary, credit } = await readDebtDocuments(input, progress);
  const debts = networks.map((named) => ({
    currency: named.currency,
    network: named.network,
    limits: limitsOf(named, credit),
  }));
  return { debts, summary, unmatchedLimits: credit.file?.unmatched ?? [] };
}

/** The debts as `run` would see them. */
export function debtsInLedger(
  { ledger, progress, now }: Context,
  request: RunRequest,
  limitRows: readonly LimitRow[] | undefined,
): Promise<FrontierDebts> {
  const settings = settingsOf(request, now());
  return readLedger(ledger, async (tx) => {
    const files = await matchFiles(tx, limitRows, {});
    const debts: Debts[] = [];
    for (const currency of await openCurrencies(tx)) {
      if (settings.currencies && !settings.currencies.includes(currency)) continue;
      progress(`Reading the ${currency} network`);
      const terms = await termsNow(tx, { currency, rates: null }, settings, null);
      const { network, companyIds } = await readNetwork(tx, currency, terms.eligibilityOf(currency));
      if (network.amount.length === 0) continue;
      refuseAmbiguousTerms(settings, currency);
      const { fileLimits } = await fileFactsOf(tx, files, companyIds, terms);
      const limits = await creditRoom(tx, { companyIds, fileLimits }, terms);
      const cash = await cashRoom(tx, { companyIds, fileCash: null }, terms);
      debts.push({ currency, network, limits, cash });
    }
    return { debts, unmatchedLimits: files.limits?.unmatched ?? [] };
  });
}
