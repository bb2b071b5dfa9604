import type { Command } from "commander";
import { Option } from "commander";
import { locate } from "../../../domain/admission/invoice-key.js";
import { listDocuments } from "../../../operations/definitions/documents.js";
import { addPageOptions } from "../../options/common.js";
import { examples, printList } from "../../output.js";
import { performList } from "../../perform.js";
import { moneyText } from "../../text/figures.js";

export function register(parent: Command): void {
  addPageOptions(parent.command("list"))
    .description("list the held and conflicting documents that wait for a decision")
    .addOption(
      new Option("--status <status>", "list these instead").choices(listDocuments.input.shape.status.unwrap().options),
    )
    .addOption(
      new Option("--outcome <outcome>", "only those with this outcome").choices(
        listDocuments.input.shape.outcome.unwrap().options,
      ),
    )
    .option("--company <company>", "only those with this seller or buyer")
    .option("--number <number>", "only those with this number")
    .addHelpText("after", examples("setoff documents list", 'setoff sql "select * from setoff.documents"'))
    .action(async (_flags: unknown, command: Command) => {
      const page = await performList(command, listDocuments);
      const { limit, status = "pending" } = command.opts();
      printList(
        command,
        page,
        {
          Id: ({ id }) => id,
          Outcome: ({ outcome }) => outcome,
          Number: ({ number }) => number,
          Seller: ({ seller, seller_name }) => seller ?? seller_name,
          Buyer: ({ buyer, buyer_name }) => buyer ?? buyer_name,
          Amount: ({ amount, currency }) => amount && moneyText(amount, currency ?? ""),
          Reason: ({ reason, ...place }) => (place.source === null ? reason : `${reason} [${locate(place)}]`),
        },
        status === "pending" ? "No document is waiting." : "No documents.",
        { documents: page.items, ...(limit && { next_cursor: page.next_cursor }) },
      );
    });
}
