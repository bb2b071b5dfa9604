import { type Command, InvalidArgumentError, Option } from "commander";
import { isCurrency } from "../../domain/currency.js";
import type { DecimalMark, TableOptions } from "../../domain/table-options.js";
import { setting } from "./setting.js";

/** The flags that settle what a table leaves open. */
export function addTableOptions(command: Command, { isForFeeds = false } = {}): Command {
  const options = [
    setting("--map <field=header>", "which column holds a field, such as debtor=Client; repeatable").argParser(
      addToMap,
    ),
    setting("--decimal <mark>", "decimal mark of amounts: point or comma").argParser(decimalMark),
    setting("--date-order <order>", "order of day, month and year").choices(["dmy", "mdy", "ymd"]),
    setting("--encoding <name>", "encoding of text with no byte-order mark, such as windows-1250"),
    setting("--sheet <name>", "sheet of a workbook: its name, its number, or * for all"),
    setting("--currency <code>", "currency of amounts whose table names none (default: EUR)").argParser(currencyCode),
  ];
  for (const option of options) command.addOption(option.helpGroup("Tables:"));
  return isForFeeds ? command : command.addOption(expectTotalOption());
}

/** A total holds for one file. So it has no variable, and the commands that read a feed do not take it. */
function expectTotalOption(): Option {
  return new Option(
    "--expect-total <total>",
    'refuse a table that does not add up to this, such as "12710.00 EUR"; repeatable',
  )
    .argParser((total: string, earlier: readonly string[] = []) => [...earlier, total])
    .helpGroup("Tables:");
}

function addToMap(text: string, earlier: TableOptions["map"]): TableOptions["map"] {
  // A header may itself hold a comma, so only a comma before the next `field=` separates.
  const pairs = text.split(/,(?=\s*[\w-]+\s*=)/).map((pair) => {
    const [, field, header] = /^\s*([\w-]+)\s*=\s*(\S.*)$/.exec(pair) ?? [];
    if (field === undefined) throw new InvalidArgumentError("Expected field=header, such as debtor=Client.");
    return [field.toLowerCase().replaceAll("-", "_"), header.trim()];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

function decimalMark(text: string): DecimalMark {
  if (/^(\.|point|dot)$/i.test(text)) return "point";
  if (/^(,|comma)$/i.test(text)) return "comma";
  throw new InvalidArgumentError("Expected point or comma.");
}

export function currencyCode(text: string): string {
  const code = text.toUpperCase();
  if (!isCurrency(code)) throw new InvalidArgumentError("Expected an ISO 4217 code such as EUR.");
  return code;
}
