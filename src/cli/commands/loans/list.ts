import type { Command } from "commander";
import { formatAmount, groupThousands } from "../../../domain/money.js";
import { inContext } from "../../in-context.js";
import { examples, formatTable, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("list")
    .description("list the companies with loans outstanding; the view setoff.loans has each loan")
    .addHelpText("after", examples("setoff loans list"))
    .action(async (_options: unknown, command: Command) => {
      const { listBorrowers } = await import("../../../app/settlement/loans.js");
      const borrowers = (await inContext(command, listBorrowers)).map(({ creditLimit, ...borrower }) => ({
        ...borrower,
        outstanding: formatAmount(borrower.outstanding, borrower.currency),
        credit_limit: creditLimit === null ? null : formatAmount(creditLimit, borrower.currency),
      }));
      const rows = borrowers.map(({ company, currency, loans, outstanding, credit_limit }) => [
        company,
        currency,
        ...[String(loans), outstanding, credit_limit ?? "-"].map(groupThousands),
      ]);
      printResult(command, { borrowers }, () =>
        rows.length === 0
          ? "No loan is outstanding."
          : formatTable(["Company", "Currency", "Loans", "Outstanding", "Credit limit"], rows),
      );
    });
}
