import type { Command, Option } from "commander";
import type { RunResult } from "../app/proposals/run/run-clearing.js";
import type { SettlementSettings, SettlementTables } from "../app/proposals/settlement-tables.js";
import { UsageError } from "../domain/errors.js";
import { fileSource } from "../feeds/tables/source.js";
import { tellOfUnmatchedLimits } from "./limits-file.js";
import { printable } from "./output.js";
import { isSwitchedOn, setting } from "./setting.js";
import { currencyCode } from "./table-options.js";
import { tableListener } from "./table-readings.js";

/** What only a search for a funder's loans has a use for. */
const NOT_WITH_NETTING = [
  ...["inclusion", "budget", "goal", "partial", "cash", "limits", "defaultLimit", "maxExposure"],
  ...["overdueFirst", "breadth", "strategy"],
];

export function addSettlementOptions(command: Command): Command {
  const options = [
    setting("--netting", "settle all that is eligible: net payers pay in, and nothing is lent"),
    setting(
      "--cash <file>",
      "what companies will pay in before any loan: a table of company, cash and optionally currency",
    ),
    setting("--rates <file>", "clear all currencies as one: a table of currency and rate, or the ECB's daily CSV"),
    setting("--base-currency <code>", "the currency that --rates converts to").argParser(currencyCode),
  ];
  for (const option of options) command.addOption(option.helpGroup("Settlement:"));
  return command;
}

/** Call it before the other options are read: it drops the variables that a flag overrules. */
export function settlementSettingsOf(command: Command): SettlementSettings {
  const netting = isNetting(command);
  const { cash, rates, baseCurrency } = command.opts();
  if (Boolean(rates) !== Boolean(baseCurrency)) throw new UsageError("give --rates and --base-currency together");
  if (rates && isSwitchedOn(command, "partial"))
    throw new UsageError("across currencies invoices are settled whole: drop --partial or --rates");
  return {
    netting: netting || undefined,
    cashFile: cash || undefined,
    rates: rates ? { file: rates, base: baseCurrency } : undefined,
  };
}

/** As between two goals, a flag wins over the environment. */
function isNetting(command: Command): boolean {
  if (!isSwitchedOn(command, "netting")) return false;
  const rivals = command.options.filter((option) => NOT_WITH_NETTING.includes(option.attributeName()));
  const from = (source: string): Option[] =>
    rivals.filter((option) => command.getOptionValueSource(option.attributeName()) === source);
  const isGoal = (option: Option): boolean => ["inclusion", "budget", "goal"].includes(option.name());
  const isFlag = command.getOptionValueSource("netting") === "cli";
  if (!isFlag && from("cli").some(isGoal)) return false;
  const clash = from("cli")[0] ?? (isFlag ? undefined : from("env").find(isGoal));
  if (clash)
    throw new UsageError(`--netting settles all that is eligible with no funder, so it does not go with ${clash.long}`);
  for (const option of from("env"))
    command.setOptionValueWithSource(option.attributeName(), option.defaultValue, "default");
  return true;
}

/** The tables that --cash and --rates name. Of the table flags, only those that are not about columns apply to them. */
export async function readSettlementFiles(command: Command, settings: SettlementSettings): Promise<SettlementTables> {
  if (!settings.cashFile && !settings.rates) return {};
  const { decimal, encoding } = command.opts();
  const { readSettlementTables } = await import("../app/proposals/settlement-tables.js");
  return readSettlementTables(settings, fileSource, { decimal, encoding }, tableListener(command));
}

/** The files that --out must not overwrite. */
export function policyFilesOf(command: Command): string[] {
  const { limits, cash, rates } = command.opts();
  return [limits, cash, rates].filter(Boolean);
}

/** Says them on standard error, and gives the fields for the JSON. */
export function tellOfSettlement({ warnings, unmatchedCash }: Pick<RunResult, "warnings" | "unmatchedCash">): object {
  for (const warning of warnings) process.stderr.write(`Warning: ${printable(warning)}.\n`);
  return { warnings, unmatched_cash: tellOfUnmatchedLimits(unmatchedCash, "rows of cash") };
}
