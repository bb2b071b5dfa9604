import type { WithdrawalCause } from "../../domain/stored-proposal.js";
import type { withdrawFromProposal } from "../../operations/definitions/proposals.js";
import type { OutputOf } from "../../operations/invoke.js";
import { formatTable, indented } from "../output.js";
import { countText, moneyText, percent } from "./figures.js";
import { storedProposalText } from "./proposal.js";

const ROWS_SHOWN_MAX = 20;

const CAUSE_WORDS: Record<WithdrawalCause, string> = {
  invoice: "withdrawn",
  company: "company withdrawn",
  changed: "changed since",
};

type RevisionJson = OutputOf<typeof withdrawFromProposal>;

export function revisionText(after: RevisionJson): string {
  const { replaced: before, difference } = after;
  const { invoices, positions } = difference;
  const money = (decimal: string): string => moneyText(decimal, after.currency);
  const figures = (proposal: RevisionJson["replaced"]): string[] => [
    String(proposal.id),
    money(proposal.settlement),
    money(after.netting ? proposal.pay_in : proposal.financing),
    percent(proposal.inclusion),
    proposal.invoices.toLocaleString("en"),
  ];
  return [
    storedProposalText(after),
    formatTable(
      ["Proposal", "Settlement", after.netting ? "Paid in" : "Financing", "Inclusion", "Invoices"],
      [figures(before), figures(after)],
    ),
    largestRows(
      `${countText(invoices.length, "invoice")} settled differently`,
      ["Number", "Debtor", "Creditor", "Before", "After", "Why"],
      invoices.map((row) => [row.number, row.debtor, row.creditor, money(row.before), money(row.after), whyOf(row)]),
    ),
    largestRows(
      `${countText(positions.length, "net position")} changed`,
      ["Company", "Before", "After"],
      positions.map((row) => [row.company, money(row.before), money(row.after)]),
    ),
  ].join("\n\n");
}

function whyOf({ before, after, withdrawn, lowered }: RevisionJson["difference"]["invoices"][number]): string {
  if (withdrawn) return CAUSE_WORDS[withdrawn];
  if (lowered && Number(after) < Number(before)) return "less is open";
  return Number(after) > Number(before) ? "added by the solver" : "dropped by the solver";
}

function largestRows(title: string, header: readonly string[], rows: readonly string[][]): string {
  if (rows.length === 0) return `${title}.`;
  const cut = rows.length > ROWS_SHOWN_MAX ? `; the ${ROWS_SHOWN_MAX} largest (--json lists all)` : "";
  return `${title}${cut}:\n${indented(formatTable(header, rows.slice(0, ROWS_SHOWN_MAX)))}`;
}
