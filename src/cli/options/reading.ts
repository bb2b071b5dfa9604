import { type Command, InvalidArgumentError } from "commander";
import type { ReadOptions } from "../../domain/read-options.js";
import { WORD_MEANINGS, type WordMeaning } from "../../domain/table-options.js";
import { readProfile, withOptions } from "../../feeds/profile.js";
import { readOptionsIn } from "../../operations/inputs/reading.js";
import { givenOptionsOf, setting } from "./setting.js";
import { addTableOptions } from "./tables.js";

const MEANINGS = WORD_MEANINGS.join(", ");

/** The flags of every command that reads invoices. */
export function addReadOptions(command: Command, { isForFeeds = false } = {}): Command {
  const options = [
    setting("--receivables-of <company>", "the tables list this company's sales"),
    setting("--payables-of <company>", "the tables list this company's purchases"),
    setting("--ignore-columns <headers>", "columns to read the tables without; repeatable").argParser(addColumns),
    setting("--words <word=meaning>", `what a type or status means: ${MEANINGS}; repeatable`).argParser(addWords),
    setting("--invoice-sign <sign>", "the sign of invoices in the tables").choices(["positive", "negative"]),
    setting("--profile <file>", "a sender's options, saved by inspect --save-profile; flags override it"),
  ];
  addTableOptions(command, { isForFeeds });
  for (const option of options) command.addOption(option.helpGroup("Tables:"));
  return command.addOption(
    setting("--exclude-collected", "e-invoices payable by cash, card, direct debit or RiBa make no debt"),
  );
}

/** The flags, over the profile if one is named. */
export function readOptionsOf(command: Command): ReadOptions {
  const { profile } = command.opts();
  const { excludeCollected, ...flags } = readOptionsIn(givenOptionsOf(command));
  return withOptions(profile ? readProfile(profile) : {}, {
    ...flags,
    excludeCollected: excludeCollected || undefined,
  });
}

/** A header may itself hold a comma, so the whole text is a name too. */
function addColumns(text: string, earlier: readonly string[] = []): string[] {
  return [...new Set([...earlier, text, ...text.split(",")].map((name) => name.trim()).filter(Boolean))];
}

function addWords(text: string, earlier: ReadOptions["words"]): ReadOptions["words"] {
  const pairs = text.split(/(?<==\s*[\w-]+\s*),/).map((pair) => {
    const [, word, meaning] = /^\s*(\S.*?)\s*=\s*([\w-]+)\s*$/.exec(pair) ?? [];
    if (WORD_MEANINGS.includes(meaning?.toLowerCase() as WordMeaning)) return [word, meaning.toLowerCase()];
    throw new InvalidArgumentError(`Expected word=meaning, with one of these meanings: ${MEANINGS}.`);
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}
