import { type FallbackLimits, fileLimitsOf, limitsInForce } from "../../../domain/credit-limits.js";
import { type LimitRow, type MatchedLimits, matchLimits, type UnmatchedLimit } from "../../../domain/limit-table.js";
import { addTo } from "../../../domain/multimap.js";
import { spellingKey } from "../../../domain/near-match.js";
import type { ProposalNetwork } from "../../../domain/stored-proposal.js";
import { findCompanyIds } from "../../../ledger/companies/resolve.js";
import type { Database } from "../../../ledger/ledger.js";
import { exposures, storedLimits } from "../../../ledger/loans/exposure.js";
import {
  knownCompanyCodes,
  limitedCompanyIds,
  unmergedCompanyCodes,
  untradedCompanyIds,
} from "../../../ledger/runs/known-companies.js";
import { companyCodesOf } from "../../../ledger/runs/network-facts.js";
import type { RunRequest } from "./run-request.js";

/** What a run's limits file says of each company of a network. */
export type FileFacts = Pick<ProposalNetwork, "fileLimits" | "limited">;

export interface CreditTerms {
  readonly currency: string;
  readonly settings: Pick<RunRequest, "limits">;
  /** The published proposals whose loans are promised already. */
  readonly published: readonly number[];
}

/**
 * What each company may still borrow: its limit, less its loans outstanding and promised. Null when none has a limit.
 */
export async function creditRoom(
  tx: Database,
  { companyIds, fileLimits }: Pick<ProposalNetwork, "companyIds" | "fileLimits">,
  terms: CreditTerms,
): Promise<Float64Array | null> {
  const limits = limitsInForce(companyIds.length, fileLimits, await fallbackLimits(tx, companyIds, terms));
  if (!limits) return null;
  const owed = await exposures(tx, terms.currency, terms.published);
  return limits.map((limit, company) => Math.max(0, limit - Number(owed.get(companyIds[company]) ?? 0n)));
}

/** Matches the rows of a limits file with the ledger's companies, under any of their aliases. */
export async function matchLimitsInLedger(tx: Database, rows: readonly LimitRow[]): Promise<MatchedLimits> {
  const known = await knownCompanyCodes(tx);
  const spellings = new Map<string, number>();
  for (const key of known.map(spellingKey)) spellings.set(key, (spellings.get(key) ?? 0) + 1);
  const listedKeys = new Set(rows.map(({ company }) => spellingKey(company)));
  const ids = await findCompanyIds(
    tx,
    known.filter((code) => listedKeys.has(spellingKey(code))),
  );
  // An import may have made a company of the same slip. If only its other spelling trades, it is no match.
  const twins = [...ids].filter(([code]) => spellings.get(spellingKey(code)) !== 1).map(([, id]) => id);
  const untraded = new Set(await untradedCompanyIds(tx, twins));
  const tradedKeys = new Set([...ids].filter(([, id]) => !untraded.has(id)).map(([code]) => spellingKey(code)));
  const matches = [...ids].filter(([code, id]) => !untraded.has(id) || !tradedKeys.has(spellingKey(code)));
  const codes = await companyCodesOf(
    tx,
    Int32Array.from(matches, ([, id]) => id),
  );
  const companies = new Map(matches.map(([code], index) => [code, codes[index]]));
  return matchLimits(rows, known, (id) => companies.get(id));
}

/** Imported limits of companies that no invoice names, where another spelling of the id has none. */
export async function strayImportedLimits(tx: Database): Promise<UnmatchedLimit[]> {
  const ids = Int32Array.from(await limitedCompanyIds(tx));
  if (ids.length === 0) return [];
  const codes = await companyCodesOf(tx, ids);
  const limited = new Set(codes);
  const unlimited = new Map<string, string[]>();
  for (const code of await unmergedCompanyCodes(tx)) if (!limited.has(code)) addTo(unlimited, spellingKey(code), code);
  const suspects = new Map(
    codes.flatMap((code, index) => (unlimited.has(spellingKey(code)) ? [[ids[index], code]] : [])),
  );
  return (await untradedCompanyIds(tx, [...suspects.keys()])).map((id) => {
    const company = suspects.get(id) as string;
    return {
      source: "the imported limits",
      place: null,
      company,
      nearMatches: unlimited.get(spellingKey(company)) ?? [],
      caps: [],
    };
  });
}

export async function fileFactsOf(
  tx: Database,
  file: MatchedLimits | undefined,
  companyIds: Int32Array,
  terms: CreditTerms,
): Promise<FileFacts> {
  if (!file) return { fileLimits: null, limited: null };
  const codes = await companyCodesOf(tx, companyIds);
  return {
    fileLimits: fileLimitsOf(file, codes, await fallbackLimits(tx, companyIds, terms)),
    limited: Uint8Array.from(codes, (code) => Number(file.hasLimitInAnyCurrency(code))),
  };
}

async function fallbackLimits(
  tx: Database,
  companyIds: Int32Array,
  { currency, settings }: CreditTerms,
): Promise<FallbackLimits> {
  const stored = await storedLimits(tx, currency);
  const imported = Array.from(companyIds, (id) => stored.get(id));
  return { currency, imported, defaultLimit: settings.limits?.defaultLimit };
}
