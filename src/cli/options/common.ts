import type { Command } from "commander";
import { Argument, InvalidArgumentError, Option } from "commander";
import { ID_MAX, NOTE_CHARACTERS_MAX } from "../../operations/fields.js";
import { wholeNumber } from "./numbers.js";

/** Reads an id of one of the ledger's tables. */
export const parseId = wholeNumber(1, ID_MAX);

export function addId(text: string, earlier: number[] = []): number[] {
  return [...earlier, parseId(text)];
}

export function documentIdsArgument(): Argument {
  return new Argument("<id...>", "ids from setoff documents list").argParser((text: string, ids: number[] = []) => {
    if (!/^\d{1,10}$/.test(text)) throw new InvalidArgumentError("A document's id is a whole number.");
    return [...ids, Number(text)];
  });
}

export function dryRunOption(): Option {
  return new Option("--dry-run", "show what the command would do, and store nothing");
}

/** With no `limit`, the command lists all. */
export function addPageOptions(command: Command, limit?: number): Command {
  return command
    .option("--limit <count>", `how many to list${limit ? "" : " (default: all)"}`, wholeNumber(1, 1_000_000), limit)
    .option("--cursor <cursor>", "go on where an earlier list stopped");
}

export function proposalArgument(): Argument {
  return new Argument("<id>", "the proposal, as in setoff proposals list").argParser(parseId);
}

export function noteOption(): Option {
  return new Option("--note <text>", "a remark to keep in the journal").argParser((text) => {
    if (text.length > NOTE_CHARACTERS_MAX) throw new InvalidArgumentError(`At most ${NOTE_CHARACTERS_MAX} characters.`);
    return text;
  });
}
