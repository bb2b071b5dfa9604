import { addDays, localDate } from "../../../domain/dates.js";
import type { Eligibility } from "../../../domain/eligibility.js";
import type { Goal } from "../../../domain/goal.js";
import { parseSetting } from "../../../domain/money.js";
import type { SolveOptions } from "../../../engine/solve-options.js";

/** Eligibility as people give it, for every currency and every night. Dates may also be `today` or `today+30`. */
export interface EligibilityRules extends Omit<Eligibility, "minAmount" | "maxAmount" | "excludedInvoiceIds"> {
  /** Plain decimals in major units. */
  readonly minAmount?: string;
  readonly maxAmount?: string;
}

/** What a run is asked for. Plain JSON with no secret in it. */
export interface RunRequest {
  readonly options: SolveOptions;
  /** By currency, in place of `options.goal`. */
  readonly goals?: Readonly<Record<string, Goal>>;
  /** Clears only these; otherwise every currency with open invoices. */
  readonly currencies?: readonly string[];
  readonly eligibility?: EligibilityRules;
  /** `file` only names the table of limits, which the entry point reads. */
  readonly limits?: { readonly file?: string; readonly defaultLimit?: string };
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
