import { currencyExponent } from "./currency.js";
import { UsageError } from "./errors.js";

/** A setting such as `250.000`, which is 250 in a currency with three decimals and may be 250,000 in any other. */
export interface AmbiguousAmount {
  /** Which setting it is, in camel case. */
  readonly key: string;
  /** The flag or variable that gave it. */
  readonly setting: string;
  readonly text: string;
  /** Each reading, written so that it has no other. */
  readonly readings: string[];
}

const GROUP_DIGITS = 3;

/** Call it where the amounts are applied to the currency. */
export function refuseAmbiguous(amounts: readonly AmbiguousAmount[], currency: string): void {
  if (amounts.length === 0 || currencyExponent(currency) >= GROUP_DIGITS) return;
  const [{ setting, text, readings }] = amounts;
  throw new UsageError(`${setting} ${text} is ambiguous in ${currency}: write ${readings.join(" or ")}`, {
    code: "ambiguous_amount",
    facts: { setting, readings, currency },
  });
}
