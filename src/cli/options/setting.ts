import { type Command, Option } from "commander";
import { snakeCase } from "../../domain/key-case.js";

/** An option whose environment twin is its name in capitals after SETOFF_. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`SETOFF_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

/** Commander takes any value of a switch's variable for "on"; people write 0 or false for "off". */
export function isSwitchedOn(command: Command, name: string): boolean {
  const variable = command.options.find((option) => option.attributeName() === name)?.envVar;
  if (command.getOptionValueSource(name) !== "env" || !variable) return command.getOptionValue(name) === true;
  return !/^(|0|false|no|off)$/i.test(process.env[variable] ?? "");
}

/** The options that a flag or a variable gave, under the names of the operations' fields. */
export function givenOptionsOf(command: Command): Record<string, unknown> {
  const given = command.options.flatMap((option) => {
    const name = option.attributeName();
    const value = option.isBoolean() ? isSwitchedOn(command, name) : command.getOptionValue(name);
    const isGiven = value !== undefined && !["default", undefined].includes(command.getOptionValueSource(name));
    return isGiven ? [[snakeCase(name), value]] : [];
  });
  return Object.fromEntries(given);
}
