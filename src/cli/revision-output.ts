import { displayAmount, formatAmount } from "../domain/money.js";
import type { InvoiceDifference, Revision, StoredProposal, WithdrawalCause } from "../domain/stored-proposal.js";
import { formatTable } from "./output.js";
import { percent } from "./proposal-output.js";
import { countText, storedProposalJson, storedProposalText } from "./stored-proposal-output.js";

const ROWS_SHOWN_MAX = 20;

const CAUSE_WORDS: Record<WithdrawalCause, string> = {
  invoice: "withdrawn",
  company: "company withdrawn",
  changed: "changed since",
};

export function revisionJson({ before, after, invoices, positions }: Revision): Record<string, unknown> {
  const money = (minor: bigint): string => formatAmount(minor, after.currency);
  const amounts = (row: { before: bigint; after: bigint }): object => ({
    before: money(row.before),
    after: money(row.after),
  });
  return {
    ...storedProposalJson(after),
    difference: {
      settlement: money(after.settlement - before.settlement),
      financing: money(after.financing - before.financing),
      pay_in: money(after.payIn - before.payIn),
      invoices: invoices.map(({ invoiceId, ...invoice }) => ({
        invoice_id: invoiceId,
        ...invoice,
        ...amounts(invoice),
      })),
      positions: positions.map((position) => ({ ...position, ...amounts(position) })),
    },
  };
}

export function revisionText({ before, after, invoices, positions }: Revision): string {
  const money = (minor: bigint): string => displayAmount(minor, after.currency);
  const figures = (proposal: StoredProposal): string[] => [
    String(proposal.id),
    money(proposal.settlement),
    money(after.netting ? proposal.payIn : proposal.financing),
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

function whyOf({ before, after, withdrawn, lowered }: InvoiceDifference): string {
  if (withdrawn) return CAUSE_WORDS[withdrawn];
  if (lowered && after < before) return "less is open";
  return after > before ? "added by the solver" : "dropped by the solver";
}

function largestRows(title: string, header: readonly string[], rows: readonly string[][]): string {
  if (rows.length === 0) return `${title}.`;
  const cut = rows.length > ROWS_SHOWN_MAX ? `; the ${ROWS_SHOWN_MAX} largest (--json lists all)` : "";
  return `${title}${cut}:\n${formatTable(header, rows.slice(0, ROWS_SHOWN_MAX)).replace(/^/gm, "  ")}`;
}
