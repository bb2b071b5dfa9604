import type { Command } from "commander";
import { groupThousands } from "../../../domain/money.js";
import { rebuildGraph } from "../../../operations/definitions/upkeep.js";
import { examples, formatTable, printResult } from "../../output.js";
import { perform } from "../../perform.js";

export function register(parent: Command): void {
  parent
    .command("rebuild")
    .description("erase this ledger's graph in Neo4j and write it again from the ledger")
    .addHelpText("after", examples("setoff graph rebuild"))
    .action(async (_options: unknown, command: Command) => {
      const { currencies } = await perform(command, rebuildGraph);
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
