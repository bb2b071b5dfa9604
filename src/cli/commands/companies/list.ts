import type { Command } from "commander";
import { groupThousands } from "../../../domain/money.js";
import { listCompanies } from "../../../operations/definitions/companies.js";
import type { OutputOf } from "../../../operations/invoke.js";
import { addPageOptions } from "../../options/common.js";
import { examples, printList } from "../../output.js";
import { performList } from "../../perform.js";

const COLUMNS: Record<string, (company: OutputOf<typeof listCompanies>["items"][number]) => string> = {
  Company: ({ company }) => company,
  Name: ({ name }) => name ?? "",
  Member: ({ member }) => (member ? "yes" : "no"),
  IBAN: ({ iban }) => iban ?? "",
  "Credit limit": ({ credit_limits }) => amountsText(credit_limits),
};

/** Shown only where some company has one. */
const RARER_COLUMNS: typeof COLUMNS = {
  Cash: ({ cash }) => amountsText(cash),
  "Settles in": ({ settlement_currency }) => settlement_currency ?? "",
  Accounts: ({ accounts }) =>
    Object.entries(accounts)
      .map(
        ([currency, { iban, account_number, bic, clearing_code }]) =>
          `${currency} ${iban ?? `${account_number} at ${bic ?? clearing_code}`}`,
      )
      .join("; "),
  Address: ({ address }) =>
    Object.values(address ?? {})
      .filter(Boolean)
      .join(" "),
};

export function register(parent: Command): void {
  addPageOptions(parent.command("list"))
    .description("list the companies that invoices and imports have named")
    .option("--members", "only the members")
    .option("--search <text>", "only those with this in their id or name")
    .addHelpText("after", examples("setoff companies list --members"))
    .action(async (_flags: unknown, command: Command) => {
      const page = await performList(command, listCompanies);
      const rarer = Object.entries(RARER_COLUMNS).filter(([, cell]) => page.items.some(cell));
      const json = { companies: page.items, ...(command.opts().limit && { next_cursor: page.next_cursor }) };
      printList(command, page, { ...COLUMNS, ...Object.fromEntries(rarer) }, "No companies.", json);
    });
}

function amountsText(amounts: Record<string, string>): string {
  return Object.entries(amounts)
    .map(([currency, amount]) => `${groupThousands(amount)} ${currency}`)
    .join("; ");
}
