import type { Exported } from "../app/reports/export-proposal.js";
import type { NoPaymentFile } from "../app/reports/payment-orders.js";
import { byCurrency, sumOf, type Transfer, totalValue } from "../domain/account.js";
import { localDate } from "../domain/dates.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import { onlyLends } from "../domain/proposal.js";
import { UNPAYABLE_TEXT } from "../report/funder/payees.js";
import { formatTable, printable } from "./output.js";
import { payInJson, payInsText } from "./pay-ins.js";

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

/** Where an export went. */
export interface Saved {
  readonly paths: readonly string[];
  /** The proposal's other payment files in the folder. */
  readonly earlier: readonly string[];
}

export function exportJson(exported: Exported, { paths, earlier }: Saved): Record<string, unknown> {
  const { proposal, loans, payIns, payouts, missing, unpayable, sent, orders, ordered, withheld } = exported;
  const { id, status, currency, companies } = proposal;
  const totalOf = (transfers: readonly Transfer[]): object => ({
    count: transfers.length,
    total: formatAmount(totalValue(transfers), currency),
  });
  return {
    ...{ id, status, currency, files: paths, statements: companies },
    loans: totalOf(loans),
    pay_ins: totalOf(payIns),
    payouts: totalOf(payouts),
    missing_pay_ins: missing.map(payInJson),
    payment_file: orders.length === 0 ? null : totalOf(ordered),
    no_payment_file: orders.length === 0 ? withheld[0].reason : null,
    ...(proposal.rates && {
      payment_files: orders.map((order) => ({
        currency: order.currency,
        count: order.payments.length,
        total: formatAmount(sumOf(order.payments), order.currency),
      })),
      no_payment_files: withheld,
    }),
    already_sent: totalOf(sent),
    earlier_payment_files: earlier,
    exported_before: exported.exportedBefore,
    without_iban: unpayable.map((payout) => ({
      company: payout.account.company.id,
      reason: payout.reason,
      amount: formatAmount(payout.amount, payout.currency),
      ...(proposal.rates && { currency: payout.currency }),
    })),
  };
}

export function exportText(exported: Exported, { paths, earlier }: Saved): string {
  const { proposal, loans, payIns, payouts, unpayable, sent, ordered, namesAccounts } = exported;
  const rowsOf = (title: string, transfers: readonly Transfer[], evenIfNone = false): string[][] => {
    const groups = transfers.length === 0 && evenIfNone ? [[proposal.currency, []] as const] : byCurrency(transfers);
    return groups.map(([currency, own]) => [
      title,
      own.length.toLocaleString("en"),
      displayAmount(sumOf(own), currency),
    ]);
  };
  const rows = [
    ...rowsOf("Loans", loans, !proposal.netting),
    ...rowsOf("Pay-ins", payIns, proposal.netting),
    ...rowsOf("Payouts", payouts, true),
    ...rowsOf("  in the payment file", ordered),
    ...rowsOf("  already sent", sent),
    ...rowsOf("  left out", unpayable),
  ];
  return [
    formatTable([`Proposal ${proposal.id} (${proposal.status})`, "Companies", "Total"], rows),
    wroteText(paths),
    ...withheldText(exported),
    ...(namesAccounts
      ? []
      : ["Some statements name no account to pay in to: give --operator-name and --operator-iban."]),
    ...(unpayable.length > 0 ? [missingText(exported)] : []),
    ...repeatText(exported, earlier),
    ...payInsDueText(exported),
  ].join("\n\n");
}

function withheldText({ orders, withheld }: Exported): string[] {
  const isAlike = orders.length === 0 && withheld.every(({ reason }) => reason === withheld[0].reason);
  if (isAlike) return [`No payment file: ${REASONS[withheld[0].reason]}.`];
  return withheld.map(({ currency, reason }) => `No payment file in ${currency}: ${REASONS[reason]}.`);
}

function payInsDueText({ proposal, payIns, missing }: Exported): string[] {
  if (proposal.status !== "confirmed" || payIns.length === 0) return [];
  if (missing.length === 0) return ["Every pay-in has arrived."];
  const more = missing.length - COMPANIES_SHOWN_MAX;
  const lines = [
    "DO NOT send the payouts yet. These pay-ins have not arrived:",
    payInsText(missing.slice(0, COMPANIES_SHOWN_MAX)).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more: setoff pay-ins list ${proposal.id}`] : []),
  ];
  return [lines.join("\n")];
}

export function wroteText(paths: readonly string[]): string {
  return ["Wrote:", ...paths.map((path) => `  ${printable(path)}`)].join("\n");
}

function missingText({ proposal, unpayable }: Exported): string {
  const flag = onlyLends(proposal) ? "--funder" : "--operator";
  const rows = unpayable
    .slice(0, COMPANIES_SHOWN_MAX)
    .map(({ account: { company }, amount, currency, reason }) => [
      company.id,
      company.name ?? "",
      displayAmount(amount, currency),
      UNPAYABLE_TEXT[reason],
    ]);
  const more = unpayable.length - rows.length;
  return [
    "These are left out. Add what they lack with setoff companies import, and export again:",
    formatTable(["Company", "Name", "Payout", "Reason"], rows).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
    ...(unpayable.some(({ reason }) => reason === "no-payer-address")
      ? [`Give the paying account's address with ${flag}-street, ${flag}-town and ${flag}-country.`]
      : []),
  ].join("\n");
}

function repeatText({ proposal, orders, sent, exportedBefore }: Exported, earlier: readonly string[]): string[] {
  const lines =
    earlier.length > 0 ? ["Kept from an earlier export:", ...earlier.map((path) => `  ${printable(path)}`)] : [];
  if (proposal.status !== "confirmed" && earlier.length > 0) {
    lines.push(`The proposal is ${proposal.status}, so none of its payment files may be sent.`);
  } else if (orders.length > 0 && sent.length > 0) {
    lines.push("Send only the new payment file, and only if --sent named every file that the bank has.");
  } else if (orders.length > 0 && (exportedBefore !== null || earlier.length > 0)) {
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
