import type { Command } from "commander";
import { listStatements } from "../../operations/definitions/exports.js";
import { addPageOptions } from "../options/common.js";
import { examples, printList } from "../output.js";
import { performList } from "../perform.js";
import { moneyText, timeText } from "../text/figures.js";

export function register(program: Command): void {
  const group = program.command("statements").description("see a company's part in the published proposals");
  addPageOptions(group.command("list"), 50)
    .description("list a company's statements, the newest first; proposals export --company writes one")
    .argument("<company>", "its id")
    .addHelpText("after", examples("setoff statements list IT01234567897"))
    .action(async (company: string, _flags: unknown, command: Command) => {
      printList(
        command,
        await performList(command, listStatements, { company }),
        {
          Proposal: ({ proposal_id }) => proposal_id,
          "Made (UTC)": ({ created_at }) => timeText(created_at),
          Status: ({ status }) => status,
          Pays: ({ pays, currency }) => moneyText(pays, currency),
          Collects: ({ collects, currency }) => moneyText(collects, currency),
          "Net position": ({ net_position, currency }) => moneyText(net_position, currency),
          Borrows: ({ loan, currency }) => moneyText(loan, currency),
          "Pays in": ({ pay_in, currency }) => moneyText(pay_in, currency),
        },
        "No published proposal has this company.",
      );
    });
}
