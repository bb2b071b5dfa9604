import type { Command } from "commander";
import { inContext } from "../in-context.js";
import { examples, formatTable, printResult } from "../output.js";

export function register(program: Command): void {
  program
    .command("sql")
    .description("run one read-only SQL query on the views of schema setoff")
    .argument("<query>", "a SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement")
    .addHelpText(
      "after",
      examples(
        'setoff sql "select currency, sum(open_amount) from setoff.invoices group by currency"',
        'setoff sql "select * from setoff.proposals" --json',
      ),
    )
    .action(async (query: string, _flags: unknown, command: Command) => {
      const { queryLedger } = await import("../../app/upkeep/query-ledger.js");
      const { columns, cells, objects } = await inContext(command, (context) => queryLedger(context, query));
      printResult(command, { toJSON: objects }, () => {
        const rows = cells.map((row) => row.map((cell) => cell ?? ""));
        return `${formatTable(columns, rows)}\n(${rows.length.toLocaleString("en")} ${rows.length === 1 ? "row" : "rows"})`;
      });
    });
}
