import { readFileSync } from "node:fs";
import { Command } from "commander";
import { expect, it } from "vitest";
import { registerCommands } from "../../dist/cli/register-commands.js";
import { setoff } from "../support/cli.js";
import { MANUAL_PAGES, ROOT } from "./pages.js";

const PAGES = ["README.md", ...MANUAL_PAGES];
const FLAG = /(?<![\w-])--[a-z][a-z0-9-]*…?/g;
/** A command of another program, to the end of its line or code span. */
const FOREIGN_COMMAND = /(?<![\w/.-])(?:npm|docker|node|git|curl|psql|pg_dump|pg_restore|systemctl) [^`\n]*/g;

const helpOf = (command) => [command.helpInformation(), ...command.commands.map(helpOf)].join("\n");

function unknownFlags(text, known) {
  const named = text.replaceAll("\\\n", " ").replace(FOREIGN_COMMAND, "").match(FLAG) ?? [];
  const exists = (flag) =>
    flag.endsWith("…") ? known.some((one) => one.startsWith(flag.slice(0, -1))) : known.includes(flag);
  return [...new Set(named)].filter((flag) => !exists(flag));
}

it("every flag that the manual names is in some command's help", async () => {
  const program = new Command("setoff");
  await registerCommands(program, new URL("dist/cli/commands/", ROOT));
  const help = `${(await setoff(["--help"])).stdout}\n${helpOf(program)}`;
  // Only where an option is listed: its description may name a flag that is gone.
  const known = Array.from(help.matchAll(/^ {2}(?:-\w, )?(--[a-z0-9-]+)/gm), ([, flag]) => flag);
  expect(unknownFlags("`setoff feed pull --full --drop-folder x`, `npm ci --omit=dev`", known)).toEqual([
    "--drop-folder",
  ]);
  expect(
    PAGES.flatMap((page) =>
      unknownFlags(readFileSync(new URL(page, ROOT), "utf8"), known).map((flag) => `${page} ${flag}`),
    ),
  ).toEqual([]);
});
