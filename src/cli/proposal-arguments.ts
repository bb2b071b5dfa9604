import { Argument, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "./number-arguments.js";

const NOTE_CHARACTERS_MAX = 1000;

/** Reads an id of one of the ledger's tables. */
export const parseId = wholeNumber(1, 2 ** 31 - 1);

export function proposalArgument(): Argument {
  return new Argument("<id>", "the proposal, as in setoff proposals list").argParser(parseId);
}

export function noteOption(): Option {
  return new Option("--note <text>", "a remark to keep in the journal").argParser((text) => {
    if (text.length > NOTE_CHARACTERS_MAX) throw new InvalidArgumentError(`At most ${NOTE_CHARACTERS_MAX} characters.`);
    return text;
  });
}
