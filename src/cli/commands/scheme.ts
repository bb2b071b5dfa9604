import type { Command } from "commander";
import { InvalidArgumentError } from "commander";
import { SCHEME_TERMS } from "../../domain/scheme-terms.js";
import { setScheme, showScheme } from "../../operations/definitions/scheme.js";
import type { OutputOf } from "../../operations/invoke.js";
import { dryRunOption } from "../options/common.js";
import { examples, printable, printResult } from "../output.js";
import { perform } from "../perform.js";
import { printNotice } from "../progress.js";

export function register(program: Command): void {
  const group = program
    .command("scheme")
    .description("see and set the terms that the ledger keeps")
    .addHelpText("after", examples("setoff scheme show", "setoff scheme set four-eyes=on"));
  group
    .command("show")
    .description("show the terms")
    .addHelpText("after", examples("setoff scheme show"))
    .action(async (_flags: unknown, command: Command) => {
      const output = await perform(command, showScheme);
      printResult(command, output, () => termsText(output));
    });
  group
    .command("set")
    .description("set some terms, and leave the rest")
    .argument("<term=value...>", `any of: ${Object.keys(SCHEME_TERMS).join(", ")}`, addTerm)
    .addOption(dryRunOption())
    .addHelpText(
      "after",
      examples(
        "setoff scheme set four-eyes=on",
        'setoff scheme set operator-name="Group Treasury" operator-iban=DE89370400440532013000',
      ),
    )
    .action(async (terms: Record<string, string>, _flags: unknown, command: Command) => {
      const output = await perform(command, setScheme, { terms });
      for (const warning of output.warnings) printNotice(`Warning: ${warning}.`);
      printResult(command, output, () => termsText(output));
    });
}

function addTerm(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected term=value, such as four-eyes=on.");
  return { ...earlier, [name]: value };
}

function termsText({ terms }: OutputOf<typeof showScheme>): string {
  return Object.entries(terms)
    .map(([name, value]) => printable(`${name}=${value}`))
    .join("\n");
}
