import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { Progress } from "../../domain/progress.js";
import type { ReadOptions } from "../../domain/read-options.js";
import type { Debts } from "../../engine/pose-problem.js";
import { type FileLimit, limitsOf } from "../../engine/solve-networks.js";
import { readLedger } from "../../ledger/change-ledger.js";
import { withLedger } from "../../ledger/ledger.js";
import { openCurrencies } from "../../ledger/open-invoices/eligible.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";
import { readLimits } from "../companies/read-limits.js";
import { readNetworks } from "../intake/read-networks.js";
import { readNetwork } from "../proposals/load-network.js";
import { creditRoom } from "../proposals/run/credit-room.js";
import { termsNow } from "../proposals/run/load-questions.js";
import { type RunRequest, settingsOf } from "../proposals/run/run-request.js";
import type { StoreSettings } from "../settings.js";

export interface DebtsRequest extends RunRequest {
  /** None takes the ledger's open invoices. */
  readonly paths: string[];
  readonly readOptions: ReadOptions;
}

/** The debts as `solve` would see them in files, or `run` in the ledger. Only files have a summary. */
export async function readDebts(
  stores: StoreSettings,
  request: DebtsRequest,
  progress: Progress,
): Promise<{ debts: Debts[]; summary: BatchSummary | null }> {
  const { paths, readOptions, limits: { file, defaultLimit } = {} } = request;
  const { decimal, encoding } = readOptions;
  const limitOf = file ? await readLimits({ path: file, options: { decimal, encoding } }) : undefined;
  if (paths.length === 0) return { debts: await debtsInLedger(stores, request, limitOf, progress), summary: null };
  const { networks, summary } = await readNetworks(paths, readOptions, progress);
  const debts = networks.map((named) => ({
    currency: named.currency,
    network: named.network,
    limits: limitsOf(named, { limitOf, defaultLimit }),
  }));
  return { debts, summary };
}

async function debtsInLedger(
  stores: StoreSettings,
  request: RunRequest,
  limitOf: FileLimit | undefined,
  progress: Progress,
): Promise<Debts[]> {
  const settings = settingsOf(request);
  const debts: Debts[] = [];
  await withLedger(stores, (ledger) =>
    readLedger(ledger, async (tx) => {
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
    }),
  );
  return debts;
}
