import type { Command } from "commander";
import type { InvoiceMarking, MarkedInvoice } from "../../domain/invoice-status.js";
import { groupThousands } from "../../domain/money.js";
import { dryRunOption, inContext } from "../in-context.js";
import { examples, formatTable, printResult } from "../output.js";

interface MarkFlags {
  readonly creditor?: string;
  readonly id?: boolean;
  readonly reason?: string;
}

export function register(program: Command): void {
  const group = program.command("invoices").description("mark invoices as disputed or cancelled, or reopen them");
  addMarking(group, "dispute", "disputed").description("keep invoices out of the clearing until they are reopened");
  addMarking(group, "cancel", "cancelled").description("record that what is left of invoices is no longer owed");
  addMarking(group, "reopen", null).description("bring disputed or cancelled invoices back into the clearing");
}

function addMarking(group: Command, name: string, newMark: InvoiceMarking["mark"]): Command {
  const command = group
    .command(name)
    .argument("<number...>", "invoice numbers")
    .option("--creditor <company>", "whose invoices they are, where several companies use a number")
    .option("--id", "the arguments are ids from setoff.invoices instead of numbers");
  if (newMark !== null) command.option("--reason <text>", "why, kept as status_reason");
  return command
    .addOption(dryRunOption())
    .addHelpText("after", examples(`setoff invoices ${name} 2026/17 --creditor IT01234567897`))
    .action(async (invoices: string[], { creditor, id, reason }: MarkFlags) => {
      const { mark } = await import("../../app/intake/mark-invoices.js");
      const marking = {
        invoices,
        byId: id ?? false,
        creditor: creditor ?? null,
        mark: newMark,
        reason: reason ?? null,
      };
      const marked = await inContext(command, (context) => mark(context, marking));
      printResult(command, { invoices: marked }, () =>
        formatTable(["Id", "Number", "Debtor", "Creditor", "Open", "Status"], marked.map(rowOf)),
      );
    });
}

function rowOf({ id, number, debtor, creditor, open_amount, currency, status, changed }: MarkedInvoice): string[] {
  const open = `${groupThousands(open_amount)} ${currency}`;
  return [String(id), number, debtor, creditor, open, changed ? status : `${status} (as before)`];
}
