import type { Command } from "commander";
import { currencyExponent } from "../domain/currency.js";
import { UsageError } from "../domain/errors.js";
import { AMOUNTS } from "../feeds/tables/values/notations.js";

/** A currency with this many decimals is normally written `250.000`. */
const GROUP_DIGITS = 3;

/** Checks each option of the command that takes an `<amount>`, whether it came from a flag or a variable. */
export function refuseAmbiguousAmounts(command: Command): void {
  const { currencies, currency } = command.opts();
  for (const option of command.options.filter(({ flags }) => flags.endsWith("<amount>"))) {
    const name = option.attributeName();
    const given = command.getOptionValueSource(name) === "env" ? option.envVar : option.long;
    const text = command.getOptionValue(name);
    if (typeof text === "string") refuseAmbiguousAmount(`${given}`, text, currencies ?? (currency ? [currency] : []));
  }
}

/** Refuses what a table's cell could not tell either. `currencies` are those that the amount is known to be in. */
export function refuseAmbiguousAmount(name: string, text: string, currencies: readonly string[]): void {
  const readings = new Set(AMOUNTS.styles.flatMap((mark) => AMOUNTS.read(text, mark, false)?.decimal ?? []));
  if (readings.size < 2) return;
  if (currencies.length > 0 && currencies.every((code) => currencyExponent(code) >= GROUP_DIGITS)) return;
  const choices = [...readings].map((decimal) =>
    decimal.replace(/(?<=\.\d\d)\d$/, (last) => (last === "0" ? "" : `${last}0`)),
  );
  throw new UsageError(`${name} ${text} is ambiguous: write ${choices.join(" or ")}`, {
    code: "ambiguous_amount",
    facts: { setting: name, readings: choices },
  });
}
