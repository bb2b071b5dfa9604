import type { Command } from "commander";
import { locate } from "../../../domain/admission/invoice-key.js";
import { groupThousands } from "../../../domain/money.js";
import { inContext } from "../../in-context.js";
import { examples, formatTable, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("list")
    .description("list the held and conflicting documents that wait for a decision")
    .addHelpText("after", examples("setoff documents list", 'setoff sql "select * from setoff.documents"'))
    .action(async (_flags: unknown, command: Command) => {
      const { listPending } = await import("../../../app/intake/review-documents.js");
      const documents = await inContext(command, listPending);
      const rows = documents.map((document) => [
        String(document.id),
        document.outcome,
        document.number ?? "",
        document.seller ?? document.seller_name ?? "",
        document.buyer ?? document.buyer_name ?? "",
        document.amount === null ? "" : `${groupThousands(document.amount)} ${document.currency}`,
        `${document.reason} [${locate(document)}]`,
      ]);
      const header = ["Id", "Outcome", "Number", "Seller", "Buyer", "Amount", "Reason"];
      printResult(command, { documents }, () =>
        rows.length > 0 ? formatTable(header, rows) : "No document is waiting.",
      );
    });
}
