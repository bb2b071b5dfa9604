import type { NoPaymentFile } from "../../app/reports/payment-orders.js";
import { localDate } from "../../domain/dates.js";
import { displayAmount } from "../../domain/money.js";
import type { exportProposal } from "../../operations/definitions/exports.js";
import type { OutputOf } from "../../operations/invoke.js";
import { UNPAYABLE_TEXT } from "../../report/funder/payees.js";
import { formatTable, indented, printable } from "../output.js";
import { moneyText } from "./figures.js";
import { payInsText } from "./pay-ins.js";

const COMPANIES_SHOWN_MAX = 10;

const REASONS: Record<NoPaymentFile, string> = {
  "not-confirmed": "only a confirmed proposal gets one",
  "no-payouts": "nothing is paid out",
  "no-funder-account": "give the funder's account with --funder-name and --funder-iban",
  "no-operator-account": "give the account to pay from with --operator-name and --operator-iban",
  "no-ibans": "no company to be paid has an account",
  "no-payees": "every company to be paid lacks something that a bank needs",
  "all-sent": "the files that were sent hold every payout",
};

/** With the paths that were written, and the proposal's other payment files in their folder. */
export type SavedExport = OutputOf<typeof exportProposal> & { readonly earlier_payment_files: readonly string[] };

export function exportText(exported: SavedExport): string {
  const { id, status, currency, netting } = exported;
  const rowsOf = (title: string, kind: SavedExport["by_currency"][number]["kind"], evenIfNone = false): string[][] => {
    const totals = exported.by_currency.filter((total) => total.kind === kind);
    if (totals.length === 0 && evenIfNone) return [[title, "0", displayAmount(0n, currency)]];
    return totals.map(({ count, total, currency }) => [title, count.toLocaleString("en"), moneyText(total, currency)]);
  };
  const rows = [
    ...rowsOf("Loans", "loans", !netting),
    ...rowsOf("Pay-ins", "pay_ins", netting),
    ...rowsOf("Payouts", "payouts", true),
    ...rowsOf("  in the payment file", "payment_file"),
    ...rowsOf("  already sent", "already_sent"),
    ...rowsOf("  left out", "without_iban"),
  ];
  return [
    formatTable([`Proposal ${id} (${status})`, "Companies", "Total"], rows),
    wroteText(exported.files),
    ...withheldText(exported),
    ...(exported.names_accounts
      ? []
      : ["Some statements name no account to pay in to: give --operator-name and --operator-iban."]),
    ...(exported.without_iban.length > 0 ? [missingText(exported)] : []),
    ...repeatText(exported),
    ...payInsDueText(exported),
  ].join("\n\n");
}

function withheldText({ payment_file, no_payment_files: withheld }: SavedExport): string[] {
  const isAlike = payment_file === null && withheld.every(({ reason }) => reason === withheld[0].reason);
  if (isAlike) return [`No payment file: ${REASONS[withheld[0].reason]}.`];
  return withheld.map(({ currency, reason }) => `No payment file in ${currency}: ${REASONS[reason]}.`);
}

function payInsDueText({ id, status, pay_ins, missing_pay_ins: missing }: SavedExport): string[] {
  if (status !== "confirmed" || pay_ins.count === 0) return [];
  if (missing.length === 0) return ["Every pay-in has arrived."];
  const more = missing.length - COMPANIES_SHOWN_MAX;
  const lines = [
    "DO NOT send the payouts yet. These pay-ins have not arrived:",
    indented(payInsText(missing.slice(0, COMPANIES_SHOWN_MAX))),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more: setoff pay-ins list ${id}`] : []),
  ];
  return [lines.join("\n")];
}

export function wroteText(paths: readonly string[]): string {
  return ["Wrote:", ...paths.map((path) => `  ${printable(path)}`)].join("\n");
}

function missingText({ payer, without_iban: unpayable }: SavedExport): string {
  const flag = `--${payer}`;
  const rows = unpayable
    .slice(0, COMPANIES_SHOWN_MAX)
    .map(({ company, name, amount, currency, reason }) => [
      company,
      name ?? "",
      moneyText(amount, currency),
      UNPAYABLE_TEXT[reason],
    ]);
  const more = unpayable.length - rows.length;
  return [
    "These are left out. Add what they lack with setoff companies import, and export again:",
    indented(formatTable(["Company", "Name", "Payout", "Reason"], rows)),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
    ...(unpayable.some(({ reason }) => reason === "no-payer-address")
      ? [`Give the paying account's address with ${flag}-street, ${flag}-town and ${flag}-country.`]
      : []),
  ].join("\n");
}

function repeatText(exported: SavedExport): string[] {
  const { status, payment_file, already_sent, exported_before: before, earlier_payment_files: earlier } = exported;
  const lines =
    earlier.length > 0 ? ["Kept from an earlier export:", ...earlier.map((path) => `  ${printable(path)}`)] : [];
  if (status !== "confirmed" && earlier.length > 0) {
    lines.push(`The proposal is ${status}, so none of its payment files may be sent.`);
  } else if (payment_file && already_sent.count > 0) {
    lines.push("Send only the new payment file, and only if --sent named every file that the bank has.");
  } else if (payment_file && (before !== null || earlier.length > 0)) {
    const when =
      before !== null && before !== "unknown"
        ? `was already exported on ${localDate(new Date(before))}`
        : "may have been exported before";
    lines.push(
      `A payment file of this proposal ${when}. If the bank has it, DO NOT send this one: it repeats those payouts.`,
      "To get a file of the remaining payouts alone, export again with --sent FILE.",
    );
  }
  return lines.length > 0 ? [lines.join("\n")] : [];
}
