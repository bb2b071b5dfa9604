import { byCurrency, type Transfer } from "../../domain/account.js";
import { onlyLends } from "../../domain/proposal.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { sortPayouts, type Unpayable } from "../../report/funder/payees.js";
import type { PaymentOrder } from "../../report/funder/payment-file.js";
import { companiesPaidBy, partAfter, type SentFile } from "../../report/funder/sent-files.js";
import type { PayingAccounts } from "./paying-account.js";

/** Why there is no payment file. */
export type NoPaymentFile =
  "not-confirmed" | "no-payouts" | "no-funder-account" | "no-operator-account" | "no-ibans" | "no-payees" | "all-sent";

export interface NamedOrder extends PaymentOrder {
  /** Of its file. */
  readonly name: string;
}

export interface Orders {
  /** One for each currency that has something to pay. */
  readonly orders: readonly NamedOrder[];
  /** Each other currency with payouts, and why. With no payouts at all, the proposal's currency. */
  readonly withheld: readonly { readonly currency: string; readonly reason: NoPaymentFile }[];
  readonly ordered: readonly Transfer[];
  readonly sent: readonly Transfer[];
  readonly unpayable: readonly (Transfer & { reason: Unpayable })[];
}

export interface OrderTerms extends Pick<PaymentOrder, "ledgerId" | "proposalId" | "executionDate" | "createdAt"> {
  readonly payerIn: PayingAccounts;
  readonly sentFiles: readonly SentFile[];
}

export function ordersFor(
  proposal: StoredProposal,
  payouts: readonly Transfer[],
  { payerIn, sentFiles, ...terms }: OrderTerms,
): Orders {
  const idOf = ({ account }: Transfer): string => account.company.id;
  const paid = companiesPaidBy(sentFiles, terms, payouts.map(idOf));
  const parts = byCurrency(payouts).map(([currency, own]): Orders => {
    const [sent, due] = [true, false].map((isSent) => own.filter((payout) => paid.has(idOf(payout)) === isSent));
    const payer = payerIn(currency);
    const { payments, unpayable } = sortPayouts(due, ({ account }) => account.company, currency, payer);
    const without = (reason: NoPaymentFile): Orders => ({
      orders: [],
      ordered: [],
      withheld: [{ currency, reason }],
      sent,
      unpayable,
    });
    // Until it is confirmed a proposal can still be replaced, and paying on both would pay the same invoices twice.
    if (proposal.status !== "confirmed") return without("not-confirmed");
    if (due.length === 0) return without("all-sent");
    if (payments.length === 0)
      return without(unpayable.every(({ reason }) => reason === "no-account") ? "no-ibans" : "no-payees");
    if (payer === null) return without(onlyLends(proposal) ? "no-funder-account" : "no-operator-account");
    const suffixes = [
      ...(proposal.rates ? [currency] : []),
      ...(sent.length > 0 ? [partAfter(new Set(sent.map(idOf)), currency)] : []),
    ];
    const name = `proposal-${proposal.id}-${["payouts", ...suffixes].join("-")}.pain.001.xml`;
    const payees = new Set(payments.map(({ companyId }) => companyId));
    const order = { ...terms, currency, payer, payments, part: suffixes.at(-1), name };
    return {
      orders: [order],
      ordered: due.filter((payout) => payees.has(idOf(payout))),
      withheld: [],
      sent,
      unpayable,
    };
  });
  return {
    orders: parts.flatMap(({ orders }) => orders),
    withheld:
      parts.length === 0
        ? [{ currency: proposal.currency, reason: "no-payouts" }]
        : parts.flatMap(({ withheld }) => withheld),
    ordered: parts.flatMap(({ ordered }) => ordered),
    sent: parts.flatMap(({ sent }) => sent),
    unpayable: parts.flatMap(({ unpayable }) => unpayable),
  };
}
