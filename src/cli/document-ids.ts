import { Argument, InvalidArgumentError } from "commander";

export function documentIdsArgument(): Argument {
  return new Argument("<id...>", "ids from setoff documents list").argParser((text: string, ids: number[] = []) => {
    if (!/^\d{1,10}$/.test(text)) throw new InvalidArgumentError("A document's id is a whole number.");
    return [...ids, Number(text)];
  });
}
