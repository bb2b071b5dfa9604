import type { Command } from "commander";
import { formatAmount, groupThousands } from "../../../domain/money.js";
import { inContext } from "../../in-context.js";
import { examples, formatTable, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("rebuild")
    .description("erase this ledger's graph in Neo4j and write it again from the ledger")
    .addHelpText("after", examples("setoff graph rebuild"))
    .action(async (_options: unknown, command: Command) => {
      const { rebuildGraph } = await import("../../../app/graph-copy/sync-graph.js");
      const totals = await inContext(command, rebuildGraph);
      const currencies = totals.map(({ currency, count, sum }) => ({
        currency,
        invoices: Number(count),
        total: formatAmount(sum, currency),
      }));
      const rows = currencies.map((row) => [
        row.currency,
        groupThousands(`${row.invoices}`),
        groupThousands(row.total),
      ]);
      printResult(command, { currencies }, () =>
        rows.length === 0
          ? "Rebuilt the graph. The ledger has no open invoices."
          : `Rebuilt the graph. It equals the ledger:\n${formatTable(["Currency", "Open invoices", "Total"], rows)}`,
      );
    });
}
