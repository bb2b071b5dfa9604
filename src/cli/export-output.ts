import type { Exported, NoPaymentFile } from "../app/reports/export-proposal.js";
import { sumOf } from "../domain/account.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import { formatTable, printable } from "./output.js";

const COMPANIES_SHOWN_MAX = 10;

const REASONS: Record<NoPaymentFile, string> = {
  "not-confirmed": "only a confirmed proposal gets one",
  "no-payouts": "nothing is paid out",
  "no-funder-account": "give the funder's account with --funder-name and --funder-iban",
  "no-ibans": "no company to be paid has a valid IBAN",
};

export function exportJson(
  { proposal, loans, payouts, withoutIban, order }: Exported,
  paths: readonly string[],
): Record<string, unknown> {
  const { id, status, currency, companies } = proposal;
  const totalOf = (items: readonly { amount: bigint }[]): object => ({
    count: items.length,
    total: formatAmount(sumOf(items), currency),
  });
  return {
    ...{ id, status, currency, files: paths, statements: companies },
    loans: totalOf(loans),
    payouts: totalOf(payouts),
    payment_file: typeof order === "string" ? null : totalOf(order.payments),
    no_payment_file: typeof order === "string" ? order : null,
    without_iban: withoutIban.map(({ account, amount }) => ({
      company: account.company.id,
      amount: formatAmount(amount, currency),
    })),
  };
}

export function exportText(exported: Exported, paths: readonly string[]): string {
  const { proposal, loans, payouts, withoutIban, order } = exported;
  const row = (title: string, items: readonly { amount: bigint }[]): string[] => [
    title,
    items.length.toLocaleString("en"),
    displayAmount(sumOf(items), proposal.currency),
  ];
  const rows = [row("Loans", loans), row("Payouts", payouts)];
  if (typeof order !== "string") rows.push(row("  in the payment file", order.payments));
  if (withoutIban.length > 0) rows.push(row("  with no valid IBAN", withoutIban));
  return [
    formatTable([`Proposal ${proposal.id} (${proposal.status})`, "Companies", "Total"], rows),
    wroteText(paths),
    ...(typeof order === "string" ? [`No payment file: ${REASONS[order]}.`] : []),
    ...(withoutIban.length > 0 ? [missingText(exported)] : []),
  ].join("\n\n");
}

export function wroteText(paths: readonly string[]): string {
  return ["Wrote:", ...paths.map((path) => `  ${printable(path)}`)].join("\n");
}

function missingText({ proposal, withoutIban }: Exported): string {
  const rows = withoutIban
    .slice(0, COMPANIES_SHOWN_MAX)
    .map(({ account: { company }, amount }) => [
      company.id,
      company.name ?? "",
      displayAmount(amount, proposal.currency),
    ]);
  const more = withoutIban.length - rows.length;
  return [
    "These have no valid IBAN. Add it with setoff companies import and export again before sending a payment file:",
    formatTable(["Company", "Name", "Payout"], rows).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
  ].join("\n");
}
