import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import type { Debts } from "../../engine/pose-problem.js";
import { type CreditPolicy, type FileLimit, limitsOf } from "../../engine/solve-networks.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { openCurrencies } from "../../ledger/open-invoices/eligible.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";
import type { Context } from "../context.js";
import { networksOfDocuments } from "../intake/networks/networks-of-documents.js";
import { readNetwork } from "../proposals/load-network.js";
import { creditRoom } from "../proposals/run/credit-room.js";
import { termsNow } from "../proposals/run/load-questions.js";
import { type RunRequest, settingsOf } from "../proposals/run/run-request.js";

/** The debts as `solve` would see them. */
export async function debtsInDocuments(
  documents: AsyncIterable<readonly Document[]>,
  credit: CreditPolicy,
  progress: Progress,
): Promise<{ debts: Debts[]; summary: BatchSummary }> {
  const { networks, summary } = await networksOfDocuments(documents, progress);
  const debts = networks.map((named) => ({
    currency: named.currency,
    network: named.network,
    limits: limitsOf(named, credit),
  }));
  return { debts, summary };
}

/** The debts as `run` would see them. */
export async function debtsInLedger(
  { ledger, progress, now }: Context,
  request: RunRequest,
  limitOf: FileLimit | undefined,
): Promise<Debts[]> {
  const settings = settingsOf(request, now());
  const debts: Debts[] = [];
  await readLedger(ledger, async (tx) => {
    for (const currency of await openCurrencies(tx)) {
      if (settings.currencies && !settings.currencies.includes(currency)) continue;
      progress(`Reading the ${currency} network`);
      const { eligibility, published } = await termsNow(tx, currency, settings, null);
      const { network, companyIds } = await readNetwork(tx, currency, eligibility);
      const codes = await companyCodesOf(tx, companyIds);
      const fileLimits = Float64Array.from(codes, (code) => Number(limitOf?.(code, currency) ?? Number.NaN));
      const limits = await creditRoom(tx, { currency, companyIds, fileLimits, published }, settings);
      if (network.amount.length > 0) debts.push({ currency, network, limits });
    }
  });
  return debts;
}
