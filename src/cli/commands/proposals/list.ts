import { type Command, Option } from "commander";
import { displayAmount } from "../../../domain/money.js";
import { PROPOSAL_STATUSES, type StoredProposal } from "../../../domain/stored-proposal.js";
import { inContext } from "../../in-context.js";
import { wholeNumber } from "../../number-arguments.js";
import { examples, formatTable, printResult } from "../../output.js";
import { percent } from "../../proposal-output.js";
import { storedProposalJson, timeText } from "../../stored-proposal-output.js";
import { currencyCode } from "../../table-options.js";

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
      const { listProposals } = await import("../../../app/proposals/look-up.js");
      const proposals = await inContext(command, (context) => listProposals(context, command.opts()));
      printResult(command, { proposals: proposals.map(storedProposalJson) }, () =>
        proposals.length === 0 ? "No proposals. setoff run makes them." : formatTable(HEADER, proposals.map(rowOf)),
      );
    });
}

function rowOf(proposal: StoredProposal): string[] {
  const { id, createdAt, status, currency, settlement, financing, inclusion, invoices } = proposal;
  const amounts = [settlement, financing].map((amount) => displayAmount(amount, currency));
  return [String(id), timeText(createdAt), status, ...amounts, percent(inclusion), invoices.toLocaleString("en")];
}
