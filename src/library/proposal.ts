import { canonicalCompanyId } from "../domain/company-id.js";
import type { Goal } from "../domain/goal.js";
import { formatAmount } from "../domain/money.js";
import type { Figures as ExactFigures } from "../domain/proposal.js";
import { parseSetting } from "../engine/pose-problem.js";
import type { CreditPolicy } from "../engine/solve-networks.js";
import type { Invoice } from "./invoice.js";

/** Amounts are plain decimals in major units. */
export interface Figures {
  readonly total: string;
  readonly settlement: string;
  readonly financing: string;
  readonly inclusion: number;
  readonly amplification: number | null;
  readonly goalReached: boolean;
  /** The least financing that the inclusion could need, or the most that the budget could settle. */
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
}

export function publicFigures(figures: ExactFigures, currency: string): Figures {
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const { total, settlement, financing, inclusion, amplification, goalReached, bound, gap } = figures;
  const amounts = { total: money(total), settlement: money(settlement), financing: money(financing) };
  return { ...amounts, inclusion, amplification, goalReached, bound: money(bound), gap };
}

export function creditPolicyOf({ limits, defaultLimit }: CreditLimits): CreditPolicy {
  if (!limits) return { defaultLimit };
  const byId = new Map(Object.entries(limits).map(([company, limit]) => [canonicalCompanyId(company), limit]));
  const limitOf = (companyId: string, currency: string): bigint | null => {
    const limit = byId.get(companyId);
    return limit === undefined ? null : parseSetting(`limit of ${companyId}`, limit, currency);
  };
  return { limitOf, defaultLimit };
}
