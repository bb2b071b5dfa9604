import { type Command, Option } from "commander";
import { PROPOSAL_STATUSES } from "../../../domain/stored-proposal.js";
import { listProposals } from "../../../operations/definitions/proposals.js";
import type { StoredProposalJson } from "../../../operations/views/proposal.js";
import { wholeNumber } from "../../options/numbers.js";
import { currencyCode } from "../../options/tables.js";
import { examples, formatTable, printResult } from "../../output.js";
import { performList } from "../../perform.js";
import { moneyText, percent, timeText } from "../../text/figures.js";

const HEADER = ["ID", "Made (UTC)", "Status", "Settlement", "Financing", "Inclusion", "Invoices"];

export function register(parent: Command): void {
  parent
    .command("list")
    .description("list proposals, the newest first")
    .addOption(new Option("--status <status>", "only those with this status").choices(PROPOSAL_STATUSES))
    .option("--currency <code>", "only those in this currency", currencyCode)
    .option("--limit <count>", "how many to list", wholeNumber(1, 10_000), 50)
    .addHelpText("after", examples("setoff proposals list", "setoff proposals list --status published --json"))
    .action(async (_options: unknown, command: Command) => {
      const { items: proposals } = await performList(command, listProposals);
      printResult(command, { proposals }, () =>
        proposals.length === 0 ? "No proposals. setoff run makes them." : formatTable(HEADER, proposals.map(rowOf)),
      );
    });
}

function rowOf(proposal: StoredProposalJson): string[] {
  const { id, created_at, status, currency, settlement, financing, inclusion, invoices } = proposal;
  const amounts = [settlement, financing].map((amount) => moneyText(amount, currency));
  return [String(id), timeText(created_at), status, ...amounts, percent(inclusion), invoices.toLocaleString("en")];
}
