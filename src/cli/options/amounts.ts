import type { Command } from "commander";
import type { AmbiguousAmount } from "../../domain/ambiguous-amount.js";
import { AMOUNTS } from "../../feeds/tables/values/notations.js";

/** Those of the command's `<amount>` options that can be read in two ways, from a flag or a variable. */
export function ambiguousAmountsOf(command: Command): AmbiguousAmount[] {
  return command.options.flatMap((option) => {
    const key = option.attributeName();
    const text = command.getOptionValue(key);
    if (!option.flags.endsWith("<amount>") || typeof text !== "string") return [];
    return ifAmbiguous(key, `${command.getOptionValueSource(key) === "env" ? option.envVar : option.long}`, text);
  });
}

/** The amount, if a table's cell could not tell its decimal mark either. */
export function ifAmbiguous(key: string, setting: string, text: string): AmbiguousAmount[] {
  const decimals = new Set(AMOUNTS.styles.flatMap((mark) => AMOUNTS.read(text, mark, false)?.decimal ?? []));
  const readings = [...decimals].map((decimal) =>
    decimal.replace(/(?<=\.\d\d)\d$/, (last) => (last === "0" ? "" : `${last}0`)),
  );
  return readings.length < 2 ? [] : [{ key, setting, text, readings }];
}
