import type { Command } from "commander";
import { querySql } from "../../operations/definitions/upkeep.js";
import { examples, formatTable, printResult } from "../output.js";
import { perform } from "../perform.js";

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
      const { columns, rows: found } = await perform(command, querySql, {
        query,
        as_text: !command.optsWithGlobals().json,
      });
      printResult(command, found, () => {
        const rows = (found as (string | null)[][]).map((row) => row.map((cell) => cell ?? ""));
        return `${formatTable(columns, rows)}\n(${rows.length.toLocaleString("en")} ${rows.length === 1 ? "row" : "rows"})`;
      });
    });
}
