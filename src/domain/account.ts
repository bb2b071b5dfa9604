import type { BankAccount } from "./bank-details.js";
import type { Money } from "./money.js";
import { addTo } from "./multimap.js";
import type { PostalAddress } from "./postal-address.js";

export interface AccountHolder {
  readonly id: string;
  readonly name: string | null;
  /** With `bic`, the account for every currency that has none in `accounts`. */
  readonly iban: string | null;
  readonly bic: string | null;
  readonly accounts: Readonly<Record<string, BankAccount>>;
  readonly address: PostalAddress | null;
  readonly settlementCurrency: string | null;
}

/** A company of which only the id is known. */
export function bareHolder(id: string): AccountHolder {
  return { id, name: null, iban: null, bic: null, accounts: {}, address: null, settlementCurrency: null };
}

/** Where the holder is paid in this currency. */
export function accountFor({ accounts, iban, bic }: AccountHolder, currency: string): BankAccount | null {
  return accounts[currency] ?? (iban === null ? null : { iban, number: null, bic, clearingCode: null });
}

export interface AccountInvoice {
  readonly number: string;
  readonly debtor: AccountHolder;
  readonly creditor: AccountHolder;
  readonly issueDate: string | null;
  readonly dueDate: string | null;
  /** In the proposal's currency. */
  readonly amount: bigint;
  /** Across currencies, what is settled in the invoice's own. */
  readonly own?: Money;
  /** What stays open of it afterwards, which is nothing unless the proposal is partial. */
  readonly remaining: bigint;
}

/** One company's dealings in a proposal. */
export interface Account extends AccountTerms {
  readonly company: AccountHolder;
  readonly paid: readonly AccountInvoice[];
  readonly collected: readonly AccountInvoice[];
  readonly pays: bigint;
  readonly collects: bigint;
  /** Below zero it is the company's loan and pay-in together, above zero its payout. */
  readonly position: bigint;
  readonly loan: bigint;
}

/** What a proposal records of a company besides its invoices. */
export interface AccountTerms {
  /** The ledger's id, which the references of its payments carry. */
  readonly companyId: number;
  /** Its place among the proposal's companies, from 1. It never changes. */
  readonly serial: number;
  readonly payIn: bigint;
  /** The money that moves, in its settlement currency: its payout, or below zero its pay-in. */
  readonly transfer: Money;
}

/** An account for every company that the invoices name, in order of id. */
export function accountsOf(
  invoices: readonly AccountInvoice[],
  termsOf: (company: string, position: bigint) => AccountTerms,
): Account[] {
  const dealings = new Map<string, { company: AccountHolder; paid: AccountInvoice[]; collected: AccountInvoice[] }>();
  for (const invoice of invoices) {
    for (const company of [invoice.debtor, invoice.creditor]) {
      if (!dealings.has(company.id)) dealings.set(company.id, { company, paid: [], collected: [] });
    }
    dealings.get(invoice.debtor.id)?.paid.push(invoice);
    dealings.get(invoice.creditor.id)?.collected.push(invoice);
  }
  return [...dealings.values()]
    .map(({ company, paid, collected }) => {
      const [pays, collects] = [sumOf(paid), sumOf(collected)];
      const position = collects - pays;
      const { companyId, serial, payIn, transfer } = termsOf(company.id, position);
      const loan = position < 0n ? -position - payIn : 0n;
      return { company, paid, collected, pays, collects, position, loan, companyId, serial, payIn, transfer };
    })
    .sort((left, right) => (left.company.id < right.company.id ? -1 : 1));
}

/** A loan, a pay-in or a payout, in the currency in which it is made. The amount is positive. */
export interface Transfer extends Money {
  readonly kind: "loan" | "pay_in" | "payout";
  readonly account: Account;
  /** In the proposal's currency. */
  readonly value: bigint;
}

/** A company's loan, then its pay-in or its payout, as far as it has them. Loans are in the proposal's currency. */
export function transfersOf(account: Account, currency: string): Transfer[] {
  const { position, loan, payIn, transfer } = account;
  const transfers: Transfer[] = [
    { kind: "loan", account, amount: loan, currency, value: loan },
    { kind: "pay_in", account, amount: -transfer.amount, currency: transfer.currency, value: payIn },
    { kind: "payout", account, ...transfer, value: position },
  ];
  return transfers.filter(({ amount }) => amount > 0n);
}

/** By currency, and the largest first in each. */
export function transfersOfKind(kind: Transfer["kind"], accounts: readonly Account[], currency: string): Transfer[] {
  const transfers = accounts.flatMap((account) => transfersOf(account, currency)).filter((one) => one.kind === kind);
  return largestFirst(transfers).sort((one, other) => one.currency.localeCompare(other.currency));
}

/** Their sum in the proposal's currency. */
export function totalValue(transfers: readonly Transfer[]): bigint {
  return transfers.reduce((sum, { value }) => sum + value, 0n);
}

/** The items of each currency, in the order of their codes. */
export function byCurrency<Item extends Money>(items: readonly Item[]): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) addTo(groups, item.currency, item);
  return [...groups].sort(([one], [other]) => one.localeCompare(other));
}

export function largestFirst<Item extends { readonly amount: bigint }>(items: readonly Item[]): Item[] {
  return items.toSorted((left, right) => Number(right.amount - left.amount));
}

export function sumOf(items: readonly { readonly amount: bigint }[]): bigint {
  return items.reduce((sum, { amount }) => sum + amount, 0n);
}
