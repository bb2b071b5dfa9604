import { largestFirst, sumOf } from "./account.js";
import type { Cover } from "./cover.js";
import type { MatchedLimits } from "./limit-table.js";
import { formatAmount, parseSetting } from "./money.js";

/** The limits that come with a run, as against those in the ledger. */
export interface CreditPolicy {
  readonly file?: MatchedLimits;
  /** A plain decimal. */
  readonly defaultLimit?: string;
}

/** The limits that hold where a run's file gives none. */
export interface FallbackLimits extends Pick<CreditPolicy, "defaultLimit"> {
  readonly currency: string;
  /** From `companies import`, by company index. */
  readonly imported?: readonly (bigint | undefined)[];
}

/** A loan that no limit bounds, to a company that has a limit in another currency. */
export interface UnlimitedLoan {
  readonly company: string;
  readonly amount: bigint;
}

/**
 * Each company's limit: that of the run's file, else the imported one, else the default, else Infinity. Null when
 * none of them has a limit. `fileLimits` is NaN where the file gives none.
 */
export function limitsInForce(
  companyCount: number,
  fileLimits: Float64Array | null,
  { currency, imported, defaultLimit }: FallbackLimits,
): Float64Array | null {
  const fallback = defaultLimit === undefined ? Infinity : parseSetting("default limit", defaultLimit, currency);
  const limits = Float64Array.from({ length: companyCount }, (_, company) =>
    fileLimits && !Number.isNaN(fileLimits[company]) ? fileLimits[company] : Number(imported?.[company] ?? fallback),
  );
  return limits.every((limit) => limit === Infinity) ? null : limits;
}

/** What is left of each company's limit or cash. A limit of 1,000 with loans of 300 leaves 700. */
export function roomLeft(amounts: Float64Array, committedBy: (company: number) => bigint): Float64Array {
  return amounts.map((amount, company) =>
    amount === 0 || amount === Infinity ? amount : Math.max(0, amount - Number(committedBy(company))),
  );
}

/** What the funder may still lend in all, under a cap that is a plain decimal. */
export function exposureLeft(maxExposure: string, currency: string, committed: bigint): bigint {
  const cap = parseSetting("cap on exposure", maxExposure, currency);
  return cap > committed ? cap - committed : 0n;
}

/** What the file says of each of these companies; NaN where it says nothing. */
export function fileLimitsOf(
  file: MatchedLimits | undefined,
  companies: readonly string[],
  fallback: FallbackLimits,
): Float64Array | null {
  if (!file) return null;
  const otherwise = limitsInForce(companies.length, null, fallback);
  return Float64Array.from(companies, (company, index) => {
    const cap = file.capOf(company, fallback.currency);
    if (cap !== null && cap < (otherwise?.[index] ?? Infinity)) return Number(cap);
    return Number(file.limitOf(company, fallback.currency) ?? Number.NaN);
  });
}

/** The largest first. All are by company index, and `limited` is 1 for a company that has a limit in any currency. */
export function unlimitedLoansOf(
  {
    companyCodes,
    limits,
    limited,
  }: { companyCodes: readonly string[]; limits: Float64Array | null; limited: Uint8Array | null },
  covers: readonly Cover[],
): UnlimitedLoan[] {
  const loans = companyCodes.flatMap((company, index) =>
    limited?.[index] && covers[index].loan > 0n && (limits?.[index] ?? Infinity) === Infinity
      ? { company, amount: covers[index].loan }
      : [],
  );
  return largestFirst(loans);
}

/** As scripts read them, in JSON and in logs. */
export function unlimitedLoansRecord(
  loans: readonly UnlimitedLoan[],
  currency: string,
): { total: string; borrowers: { company: string; loan: string }[] } {
  return {
    total: formatAmount(sumOf(loans), currency),
    borrowers: loans.map(({ company, amount }) => ({ company, loan: formatAmount(amount, currency) })),
  };
}
