import type { Command } from "commander";
import { displayAmount } from "../../../domain/money.js";
import type { StoredProposal } from "../../../domain/stored-proposal.js";
import { decides } from "../../decision-command.js";
import { examples } from "../../output.js";
import { countText } from "../../stored-proposal-output.js";

export function register(parent: Command): void {
  decides(parent.command("confirm"), "confirmed", effect)
    .description("settle a proposal's invoices and record its loans and pay-ins; proposals reverse takes it back")
    .addHelpText("after", examples("setoff proposals confirm 12"));
}

function effect({ invoices, settlement, financing, payIn, netting, currency }: StoredProposal): string {
  const [settled, lent, due] = [settlement, financing, payIn].map((amount) => displayAmount(amount, currency));
  const loans = netting ? "" : `, and ${financing === 0n ? "nothing" : lent} is lent`;
  return `${settled} is settled on ${countText(invoices, "invoice")}${loans}.${payIn > 0n ? ` Pay-ins of ${due} are due.` : ""}`;
}
