import { type Command, Option } from "commander";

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
