import type { Command } from "commander";
import type { ListedCompany } from "../../../app/companies/companies.js";
import { groupThousands } from "../../../domain/money.js";
import { inContext } from "../../in-context.js";
import { examples, formatTable, printResult } from "../../output.js";

const COLUMNS: Record<string, (company: ListedCompany) => string> = {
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
  parent
    .command("list")
    .description("list the companies that invoices and imports have named")
    .option("--members", "only the members")
    .addHelpText("after", examples("setoff companies list --members"))
    .action(async (flags: { members?: boolean }, command: Command) => {
      const { companiesOf } = await import("../../../app/companies/companies.js");
      const companies = await inContext(command, (context) => companiesOf(context, flags.members ?? false));
      printResult(command, { companies }, () => (companies.length > 0 ? companiesText(companies) : "No companies."));
    });
}

function companiesText(companies: readonly ListedCompany[]): string {
  const columns = [
    ...Object.entries(COLUMNS),
    ...Object.entries(RARER_COLUMNS).filter(([, cell]) => companies.some(cell)),
  ];
  return formatTable(
    columns.map(([title]) => title),
    companies.map((company) => columns.map(([, cell]) => cell(company))),
  );
}

function amountsText(amounts: Record<string, string>): string {
  return Object.entries(amounts)
    .map(([currency, amount]) => `${groupThousands(amount)} ${currency}`)
    .join("; ");
}
