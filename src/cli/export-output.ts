import type { Exported, NoPaymentFile } from "../app/reports/export-proposal.js";
import { sumOf } from "../domain/account.js";
import { localDate } from "../domain/dates.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import { UNPAYABLE_TEXT } from "../report/funder/payees.js";
import { formatTable, printable } from "./output.js";

const COMPANIES_SHOWN_MAX = 10;

const REASONS: Record<NoPaymentFile, string> = {
  "not-confirmed": "only a confirmed proposal gets one",
  "no-payouts": "nothing is paid out",
  "no-funder-account": "give the funder's account with --funder-name and --funder-iban",
  "no-ibans": "no company to be paid has an account",
  "no-payees": "every company to be paid lacks something that a bank needs",
  "all-sent": "the files that were sent hold every payout",
};

/** Where an export went. */
export interface Saved {
  readonly paths: readonly string[];
  /** The proposal's other payment files in the folder. */
  readonly earlier: readonly string[];
}

export function exportJson(
  { proposal, loans, payouts, unpayable, sent, order, exportedBefore }: Exported,
  { paths, earlier }: Saved,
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
    already_sent: totalOf(sent),
    earlier_payment_files: earlier,
    exported_before: exportedBefore,
    without_iban: unpayable.map(({ account, amount, reason }) => ({
      company: account.company.id,
      reason,
      amount: formatAmount(amount, currency),
    })),
  };
}

export function exportText(exported: Exported, { paths, earlier }: Saved): string {
  const { proposal, loans, payouts, unpayable, sent, order } = exported;
  const row = (title: string, items: readonly { amount: bigint }[]): string[] => [
    title,
    items.length.toLocaleString("en"),
    displayAmount(sumOf(items), proposal.currency),
  ];
  const rows = [row("Loans", loans), row("Payouts", payouts)];
  if (typeof order !== "string") rows.push(row("  in the payment file", order.payments));
  if (sent.length > 0) rows.push(row("  already sent", sent));
  if (unpayable.length > 0) rows.push(row("  left out", unpayable));
  return [
    formatTable([`Proposal ${proposal.id} (${proposal.status})`, "Companies", "Total"], rows),
    wroteText(paths),
    ...(typeof order === "string" ? [`No payment file: ${REASONS[order]}.`] : []),
    ...(unpayable.length > 0 ? [missingText(exported)] : []),
    ...repeatText(exported, earlier),
  ].join("\n\n");
}

export function wroteText(paths: readonly string[]): string {
  return ["Wrote:", ...paths.map((path) => `  ${printable(path)}`)].join("\n");
}

function missingText({ proposal, unpayable }: Exported): string {
  const rows = unpayable
    .slice(0, COMPANIES_SHOWN_MAX)
    .map(({ account: { company }, amount, reason }) => [
      company.id,
      company.name ?? "",
      displayAmount(amount, proposal.currency),
      UNPAYABLE_TEXT[reason],
    ]);
  const more = unpayable.length - rows.length;
  return [
    "These are left out. Add what they lack with setoff companies import, and export again:",
    formatTable(["Company", "Name", "Payout", "Reason"], rows).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
    ...(unpayable.some(({ reason }) => reason === "no-funder-address")
      ? ["Give the paying account's address with --funder-street, --funder-town and --funder-country."]
      : []),
  ].join("\n");
}

function repeatText({ proposal, order, sent, exportedBefore }: Exported, earlier: readonly string[]): string[] {
  const lines =
    earlier.length > 0 ? ["Kept from an earlier export:", ...earlier.map((path) => `  ${printable(path)}`)] : [];
  if (proposal.status !== "confirmed" && earlier.length > 0) {
    lines.push(`The proposal is ${proposal.status}, so none of its payment files may be sent.`);
  } else if (typeof order !== "string" && sent.length > 0) {
    lines.push("Send only the new payment file, and only if --sent named every file that the bank has.");
  } else if (typeof order !== "string" && (exportedBefore !== null || earlier.length > 0)) {
    const when =
      exportedBefore instanceof Date
        ? `was already exported on ${localDate(exportedBefore)}`
        : "may have been exported before";
    lines.push(
      `A payment file of this proposal ${when}. If the bank has it, DO NOT send this one: it repeats those payouts.`,
      "To get a file of the remaining payouts alone, export again with --sent FILE.",
    );
  }
  return lines.length > 0 ? [lines.join("\n")] : [];
}
