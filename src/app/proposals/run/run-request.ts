import { type AmbiguousAmount, refuseAmbiguous } from "../../../domain/ambiguous-amount.js";
import { addDays, localDate } from "../../../domain/dates.js";
import type { Eligibility } from "../../../domain/eligibility.js";
import type { Goal } from "../../../domain/goal.js";
import { parseSetting } from "../../../domain/money.js";
import type { SolveOptions } from "../../../engine/solve-options.js";
import type { SettlementSettings } from "../settlement-tables.js";

/** Eligibility as people give it, for every currency and every night. Dates may also be `today` or `today+30`. */
export interface EligibilityRules extends Omit<Eligibility, "minAmount" | "maxAmount" | "excludedInvoiceIds"> {
  /** Plain decimals in major units. */
  readonly minAmount?: string;
  readonly maxAmount?: string;
}

/** What a run is asked for. Plain JSON with no secret in it. */
export interface RunRequest extends SettlementSettings {
  readonly options: SolveOptions;
  /** By currency, in place of `options.goal`. */
  readonly goals?: Readonly<Record<string, Goal>>;
  /** Clears only these; otherwise every currency with open invoices. */
  readonly currencies?: readonly string[];
  readonly eligibility?: EligibilityRules;
  /** `file` only names the table of limits, which the entry point reads. */
  readonly limits?: { readonly file?: string; readonly defaultLimit?: string };
  /** A plain decimal: the most that may be outstanding, published and proposed together. */
  readonly maxExposure?: string;
  /** The amounts above that must not meet a currency in which they can be read in two ways. They are not stored. */
  readonly ambiguous?: readonly AmbiguousAmount[];
  /** `YYYY-MM-DD`, for overdue invoices and relative dates; otherwise the machine's own date. */
  readonly today?: string;
}

/** Raise it when a program that knows only the present settings could misapply the new ones. */
export const RUN_SETTINGS_VERSION = 2;

/** A request as it is stored with its run. */
export interface RunSettings extends RunRequest {
  readonly version: typeof RUN_SETTINGS_VERSION;
  readonly today: string;
}

export const RELATIVE_DATE = /^today([+-]\d{1,4})?$/;

export function settingsOf(request: RunRequest, now: Date): RunSettings {
  return { ...request, version: RUN_SETTINGS_VERSION, today: request.today ?? localDate(now) };
}

const INVOICE_BOUNDS = ["minAmount", "maxAmount"];

/** The bounds on amounts apply to invoices in their own currency. */
export function refuseAmbiguousBounds({ ambiguous = [] }: RunRequest, currency: string): void {
  refuseAmbiguous(
    ambiguous.filter(({ key }) => INVOICE_BOUNDS.includes(key)),
    currency,
  );
}

/** The other amounts apply to the currency of a proposal. */
export function refuseAmbiguousTerms({ ambiguous = [], goals }: RunRequest, currency: string): void {
  const applies = (key: string): boolean => (key === "budget" ? !goals?.[currency] : !INVOICE_BOUNDS.includes(key));
  refuseAmbiguous(
    ambiguous.filter(({ key }) => applies(key)),
    currency,
  );
}

/** For failing early, where the currencies to be cleared are known before their invoices are. */
export function refuseAmbiguousIn(request: RunRequest, currencies: readonly string[]): void {
  for (const currency of currencies) refuseAmbiguousBounds(request, currency);
  for (const currency of request.rates ? [request.rates.base] : currencies) refuseAmbiguousTerms(request, currency);
}

export function eligibilityIn(currency: string, { eligibility: rules = {}, today }: RunSettings): Eligibility {
  const date = (text?: string): string | undefined => {
    const relative = RELATIVE_DATE.exec(text ?? "");
    return relative ? addDays(today, Number(relative[1] ?? 0)) : text;
  };
  const amount = (name: string, text?: string): bigint | undefined =>
    text === undefined ? undefined : parseSetting(name, text, currency);
  return {
    issuedFrom: date(rules.issuedFrom),
    issuedUntil: date(rules.issuedUntil),
    dueFrom: date(rules.dueFrom),
    dueUntil: date(rules.dueUntil),
    minAmount: amount("minimum amount", rules.minAmount),
    maxAmount: amount("maximum amount", rules.maxAmount),
    membersOnly: rules.membersOnly,
    matchedOnly: rules.matchedOnly,
    evenInConflict: rules.evenInConflict,
  };
}
