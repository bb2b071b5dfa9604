import type { Command } from "commander";
import { Option } from "commander";
import { groupThousands } from "../../domain/money.js";
import {
  cancelInvoices,
  disputeInvoices,
  listInvoices,
  reopenInvoices,
  showInvoice,
} from "../../operations/definitions/invoices.js";
import type { OutputOf } from "../../operations/invoke.js";
import { addPageOptions, dryRunOption, parseId } from "../options/common.js";
import { parseDay } from "../options/dates.js";
import { currencyCode } from "../options/tables.js";
import { examples, fieldsText, formatTable, printList, printResult } from "../output.js";
import { perform, performList } from "../perform.js";
import { moneyText } from "../text/figures.js";

const COLUMNS: Record<string, (invoice: OutputOf<typeof showInvoice>) => string | number | null> = {
  Id: ({ id }) => id,
  Number: ({ number }) => number,
  Debtor: ({ debtor }) => debtor,
  Creditor: ({ creditor }) => creditor,
  Issued: ({ issue_date }) => issue_date,
  Due: ({ due_date }) => due_date,
  Amount: ({ amount, currency }) => moneyText(amount, currency),
  Open: ({ open_amount, currency }) => moneyText(open_amount, currency),
  Status: ({ status }) => status,
};

export function register(program: Command): void {
  const group = program
    .command("invoices")
    .description("list invoices, mark them as disputed or cancelled, or reopen them");
  addPageOptions(group.command("list"), 100)
    .description("list invoices, the oldest first")
    .option("--company <company>", "only those that this company owes or is owed")
    .option("--debtor <company>", "only those that it owes")
    .option("--creditor <company>", "only those that it is owed")
    .option("--number <number>", "only those with this number")
    .addOption(
      new Option("--status <status>", "only those with this status").choices(showInvoice.output.shape.status.options),
    )
    .option("--currency <code>", "only those in this currency", currencyCode)
    .option("--issued-from <date>", "issued on or after this day", parseDay)
    .option("--issued-until <date>", "issued on or before this day", parseDay)
    .option("--due-from <date>", "due on or after this day", parseDay)
    .option("--due-until <date>", "due on or before this day", parseDay)
    .addHelpText("after", examples("setoff invoices list --company IT01234567897 --status open"))
    .action(async (_flags: unknown, command: Command) => {
      printList(command, await performList(command, listInvoices), COLUMNS, "No invoices.");
    });
  group
    .command("show")
    .description("show one invoice")
    .argument("<id>", "the invoice, as in setoff invoices list", parseId)
    .addHelpText("after", examples("setoff invoices show 17"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const invoice = await perform(command, showInvoice, { id });
      printResult(command, invoice, () => fieldsText(invoice));
    });
  addMarking(group, "dispute", disputeInvoices).description(
    "keep invoices out of the clearing until they are reopened",
  );
  addMarking(group, "cancel", cancelInvoices).description("record that what is left of invoices is no longer owed");
  addMarking(group, "reopen", reopenInvoices).description(
    "bring disputed or cancelled invoices back into the clearing",
  );
}

function addMarking(group: Command, name: string, marking: typeof disputeInvoices): Command {
  const command = group
    .command(name)
    .argument("<number...>", "invoice numbers")
    .option("--creditor <company>", "whose invoices they are, where several companies use a number")
    .option("--id", "the arguments are ids from setoff.invoices instead of numbers");
  if (marking !== reopenInvoices) command.option("--reason <text>", "why, kept as status_reason");
  return command
    .addOption(dryRunOption())
    .addHelpText("after", examples(`setoff invoices ${name} 2026/17 --creditor IT01234567897`))
    .action(async (invoices: string[]) => {
      const marked = await perform(command, marking, { invoices });
      printResult(command, marked, () =>
        formatTable(["Id", "Number", "Debtor", "Creditor", "Open", "Status"], marked.invoices.map(rowOf)),
      );
    });
}

function rowOf({
  id,
  number,
  debtor,
  creditor,
  open_amount,
  currency,
  status,
  changed,
}: OutputOf<typeof disputeInvoices>["invoices"][number]): string[] {
  const open = `${groupThousands(open_amount)} ${currency}`;
  return [String(id), number, debtor, creditor, open, changed ? status : `${status} (as before)`];
}
