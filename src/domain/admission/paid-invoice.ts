import { currencyExponent } from "../currency.js";
import { addDays } from "../dates.js";

export interface WaitingPayment {
  /** A plain decimal. */
  readonly amount: string;
  /** Whether the row gave its invoice's date. */
  readonly namesYear: boolean;
  /** The day on which it was paid, or else imported. */
  readonly day: string;
}

/** An invoice that has the payment's number, and whatever parties, year and currency the payment gives. */
export interface FittingInvoice {
  readonly id: number;
  /** Equal for invoices between the same two companies. */
  readonly parties: string;
  readonly currency: string;
  readonly issueDate: string | null;
  /** Payments, credits and settlements leave nothing of it. */
  readonly isClosed: boolean;
  /** It was settled, and the payment is for just that amount. */
  readonly isSettledAlike: boolean;
  /** This same payment has been reported for it before. */
  readonly hasPayment: boolean;
}

/** How long before its invoice is issued a payment is believed to come. */
const PREPAYMENT_DAYS_MAX = 90;

/** The invoice that a payment pays, or why it waits. Numbers restart each year, so a closed invoice may not be the one. */
export function paidInvoice(payment: WaitingPayment, fitting: readonly FittingInvoice[]): FittingInvoice | string {
  if (fitting.length === 0) return "no invoice has this number with these parties, year and currency";
  const latestIssue = addDays(payment.day, PREPAYMENT_DAYS_MAX);
  const invoice = fitting.length === 1 ? fitting[0] : amongYears(fitting, latestIssue);
  if (!invoice) return "several invoices have this number: add a creditor or an issue_date column";
  const decimals = payment.amount.split(".")[1]?.replace(/0+$/, "").length ?? 0;
  if (decimals > currencyExponent(invoice.currency)) return `the amount has more decimals than ${invoice.currency}`;
  const year = invoice.issueDate?.slice(0, 4) ?? "9999";
  const mayBeForNextYear = invoice.isClosed && !payment.namesYear && year < latestIssue.slice(0, 4);
  if (!mayBeForNextYear || invoice.hasPayment || invoice.isSettledAlike) return invoice;
  return `the invoice of ${year} with this number is already closed, so this waits for a later one. If it is for that of ${year}, add an issue_date column`;
}

function amongYears(fitting: readonly FittingInvoice[], latestIssue: string): FittingInvoice | undefined {
  if (fitting.some(({ parties }) => parties !== fitting[0].parties)) return undefined;
  const reported = fitting.filter(({ hasPayment }) => hasPayment);
  const open = fitting.filter(({ isClosed, issueDate }) => !isClosed && (issueDate ?? "") <= latestIssue);
  return [reported, open].find(({ length }) => length === 1)?.[0];
}
