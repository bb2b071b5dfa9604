import type { Command } from "commander";
import { groupThousands } from "../../../domain/money.js";
import { inContext } from "../../in-context.js";
import { examples, formatTable, printResult } from "../../output.js";

const HEADER = ["Company", "Name", "Member", "IBAN", "Credit limit"];

export function register(parent: Command): void {
  parent
    .command("list")
    .description("list the companies that invoices and imports have named")
    .option("--members", "only the members")
    .addHelpText("after", examples("setoff companies list --members"))
    .action(async (flags: { members?: boolean }, command: Command) => {
      const { companiesOf } = await import("../../../app/companies/companies.js");
      const companies = await inContext(command, (context) => companiesOf(context, flags.members ?? false));
      const rows = companies.map(({ company, name, member, iban, credit_limits }) => {
        const limits = Object.entries(credit_limits).map(
          ([currency, amount]) => `${groupThousands(amount)} ${currency}`,
        );
        return [company, name ?? "", member ? "yes" : "no", iban ?? "", limits.join("; ")];
      });
      printResult(command, { companies }, () => (rows.length > 0 ? formatTable(HEADER, rows) : "No companies."));
    });
}
