import { InvalidArgumentError } from "commander";
import { RELATIVE_DATE } from "../../app/proposals/run/run-request.js";
import { isIsoDate } from "../../domain/dates.js";

/** A year outside these is a typing error. */
const PLAUSIBLE_YEAR = /^(19|2\d)/;

export function parseDay(text: string): string {
  if (isIsoDate(text) && PLAUSIBLE_YEAR.test(text)) return text;
  throw new InvalidArgumentError("Expected a date such as 2026-01-31.");
}

/** A bound of eligibility, which is kept as written because `today` moves with each night. */
export function parseDateBound(text: string): string {
  if (isIsoDate(text) || RELATIVE_DATE.test(text)) return text;
  throw new InvalidArgumentError("Expected a date such as 2026-01-31, today or today+30.");
}
