import type { Command } from "commander";
import type { ReadOptions } from "../domain/read-options.js";
import { isSwitchedOn, setting } from "./setting.js";
import { addTableOptions, tableOptionsOf } from "./table-options.js";

/** The flags of every command that reads invoices. */
export function addReadOptions(command: Command): Command {
  return addTableOptions(command).addOption(
    setting("--exclude-collected", "e-invoices payable by cash, card, direct debit or RiBa make no debt"),
  );
}

export function readOptionsOf(command: Command): ReadOptions {
  return { ...tableOptionsOf(command), excludeCollected: isSwitchedOn(command, "excludeCollected") };
}
