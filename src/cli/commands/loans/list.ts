import type { Command } from "commander";
import { groupThousands } from "../../../domain/money.js";
import { listLoans } from "../../../operations/definitions/money.js";
import { examples, formatTable, printResult } from "../../output.js";
import { perform } from "../../perform.js";

export function register(parent: Command): void {
  parent
    .command("list")
    .description("list the companies with loans outstanding; the view setoff.loans has each loan")
    .addHelpText("after", examples("setoff loans list"))
    .action(async (_options: unknown, command: Command) => {
      const { borrowers } = await perform(command, listLoans);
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
