import {
  exposureLeft,
  type FallbackLimits,
  fileLimitsOf,
  limitsInForce,
  roomLeft,
} from "../../../domain/credit-limits.js";
import { cashInBase, type InBase, limitInBase, rowsInBase } from "../../../domain/funding-in-base.js";
import { type LimitRow, type MatchedLimits, matchLimits, type UnmatchedLimit } from "../../../domain/limit-table.js";
import type { Money } from "../../../domain/money.js";
import { addTo } from "../../../domain/multimap.js";
import { spellingKey } from "../../../domain/near-match.js";
import type { ProposalNetwork } from "../../../domain/stored-proposal.js";
import { findCompanyIds } from "../../../ledger/companies/resolve.js";
import type { Database } from "../../../ledger/ledger.js";
import {
  type Commitments,
  type CommitmentTerms,
  cashCommitments,
  importedAmounts,
  loanCommitments,
} from "../../../ledger/loans/exposure.js";
import type { Reach } from "../../../ledger/proposals/reservations.js";
import {
  knownCompanyCodes,
  limitedCompanyIds,
  unmergedCompanyCodes,
  untradedCompanyIds,
} from "../../../ledger/runs/known-companies.js";
import { companyCodesOf } from "../../../ledger/runs/network-facts.js";
import type { SettlementTables } from "../settlement-tables.js";
import type { RunRequest } from "./run-request.js";

/** What a run's files of limits and of cash say of each company of a network. */
export type FileFacts = Pick<ProposalNetwork, "fileLimits" | "limited" | "fileCash">;

/** Those files, matched with the ledger's companies. */
export interface MatchedFiles {
  readonly limits?: MatchedLimits;
  readonly cash?: MatchedLimits;
}

export interface CreditTerms extends CommitmentTerms {
  readonly settings: Pick<RunRequest, "limits" | "maxExposure">;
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
  return limits && less(limits, companyIds, await loanCommitments(tx, terms));
}

/** What each company can still pay in: its cash, less its pay-ins due and promised. Null when none has cash. */
export async function cashRoom(
  tx: Database,
  { companyIds, fileCash }: Pick<ProposalNetwork, "companyIds" | "fileCash">,
  terms: CreditTerms,
): Promise<Float64Array | null> {
  const imported = await importedAmounts(tx, "company_cash", terms);
  const cash = Float64Array.from(companyIds, (id, company) =>
    fileCash && !Number.isNaN(fileCash[company])
      ? fileCash[company]
      : Number(oneAmount(imported.get(id), terms, cashInBase) ?? 0n),
  );
  if (cash.every((amount) => amount === 0)) return null;
  return less(cash, companyIds, await cashCommitments(tx, terms));
}

/** What the funder may still lend in all. Null with no cap. */
export async function exposureRoom(tx: Database, terms: CreditTerms): Promise<bigint | null> {
  const { settings, currency } = terms;
  if (settings.maxExposure === undefined) return null;
  return exposureLeft(settings.maxExposure, currency, (await loanCommitments(tx, terms)).total());
}

function less(amounts: Float64Array, companyIds: Int32Array, committed: Commitments): Float64Array {
  return roomLeft(amounts, (company) => committed.of(companyIds[company]));
}

function oneAmount(amounts: readonly Money[] | undefined, { rates }: Reach, inBase: InBase): bigint | undefined {
  return amounts && (rates ? inBase(amounts, rates) : amounts[0].amount);
}

export async function matchFiles(
  tx: Database,
  limitRows: readonly LimitRow[] | undefined,
  { cashRows, rates }: SettlementTables,
): Promise<MatchedFiles> {
  return {
    limits: limitRows && (await matchLimitsInLedger(tx, rowsInBase(limitRows, rates ?? null, limitInBase))),
    cash: cashRows && (await matchLimitsInLedger(tx, rowsInBase(cashRows, rates ?? null, cashInBase))),
  };
}

/** Matches the rows of a limits file with the ledger's companies, under any of their aliases. */
async function matchLimitsInLedger(tx: Database, rows: readonly LimitRow[]): Promise<MatchedLimits> {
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
  { limits, cash }: MatchedFiles,
  companyIds: Int32Array,
  terms: CreditTerms,
): Promise<FileFacts> {
  const codes = limits || cash ? await companyCodesOf(tx, companyIds) : [];
  return {
    fileLimits: limits ? fileLimitsOf(limits, codes, await fallbackLimits(tx, companyIds, terms)) : null,
    limited: limits ? Uint8Array.from(codes, (code) => Number(limits.hasLimitInAnyCurrency(code))) : null,
    fileCash: cash
      ? Float64Array.from(codes, (code) => Number(cash.limitOf(code, terms.currency) ?? Number.NaN))
      : null,
  };
}

async function fallbackLimits(tx: Database, companyIds: Int32Array, terms: CreditTerms): Promise<FallbackLimits> {
  const stored = await importedAmounts(tx, "credit_limits", terms);
  const imported = Array.from(companyIds, (id) => oneAmount(stored.get(id), terms, limitInBase));
  return { currency: terms.currency, imported, defaultLimit: terms.settings.limits?.defaultLimit };
}
