import { canonicalCompanyId } from "../domain/company-id.js";
import type { CreditPolicy } from "../domain/credit-limits.js";
import { type Goal, scoreAt } from "../domain/goal.js";
import { formatAmount, parseSetting } from "../domain/money.js";
import { nearMatches } from "../domain/near-match.js";
import type { RecountedFigures } from "../domain/proposal.js";
import type { Invoice } from "./invoice.js";

/** Amounts are plain decimals in major units. */
export interface Figures {
  readonly total: string;
  readonly settlement: string;
  readonly financing: string;
  readonly inclusion: number;
  readonly amplification: number | null;
  readonly goalReached: boolean;
  /** Only under a hurdle: the settlement, less the hurdle times the financing. */
  readonly score?: string;
  /** The least financing that the inclusion could need, the most that the budget could settle, or the highest score. */
  readonly bound: string;
  readonly gap: number;
}

/** `amount` is what is settled of the invoice at `index` in the list given. */
export interface SettledInvoice extends Omit<Invoice, "currency"> {
  readonly index: number;
}

/** The most that companies may borrow in each currency. */
export interface CreditLimits {
  /** By company id. */
  readonly limits?: Readonly<Record<string, string>>;
  /** For every other company; without it they have no limit. */
  readonly defaultLimit?: string;
}

/** Plain JSON, so it can be kept and verified later. */
export interface Proposal extends Figures, CreditLimits {
  readonly currency: string;
  readonly goal: Goal;
  readonly partial: boolean;
  readonly settled: readonly SettledInvoice[];
  /** In base64. */
  readonly certificate: string;
  /**
   * The ids in `limits` that no invoice names, each with the ids that it may be a slip for. Absent when there is
   * none.
   */
  readonly unmatchedLimits?: readonly { readonly company: string; readonly nearMatches: readonly string[] }[];
}

export function publicFigures(figures: RecountedFigures, currency: string, goal: Goal): Figures {
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const { total, settlement, financing, inclusion, amplification, goalReached, bound, gap } = figures;
  const amounts = { total: money(total), settlement: money(settlement), financing: money(financing) };
  const score = "hurdle" in goal && { score: money(scoreAt(goal, figures)) };
  return { ...amounts, ...score, inclusion, amplification, goalReached, bound: money(bound), gap };
}

export function creditPolicyOf({ limits, defaultLimit }: CreditLimits): CreditPolicy {
  if (!limits) return { defaultLimit };
  const byId = new Map(Object.entries(limits).map(([company, limit]) => [canonicalCompanyId(company), limit]));
  const limitOf = (companyId: string, currency: string): bigint | null => {
    const limit = byId.get(companyId);
    return limit === undefined ? null : parseSetting(`limit of ${companyId}`, limit, currency);
  };
  // No near match is capped, since `verify` must find the very limits under which a kept proposal was solved.
  const file = { limitOf, capOf: () => null, hasLimitInAnyCurrency: (id: string) => byId.has(id), unmatched: [] };
  return { file, defaultLimit };
}

export function unmatchedLimitsOf(
  { limits }: CreditLimits,
  companies: ReadonlySet<string>,
): Pick<Proposal, "unmatchedLimits"> {
  const strays = Object.keys(limits ?? {}).filter((company) => !companies.has(canonicalCompanyId(company)));
  const near = nearMatches(strays, companies);
  const unmatchedLimits = strays.map((company) => ({ company, nearMatches: near.get(company) ?? [] }));
  return strays.length > 0 ? { unmatchedLimits } : {};
}
