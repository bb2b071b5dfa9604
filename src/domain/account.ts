import type { BankAccount } from "./bank-details.js";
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

export interface SettledInvoice {
  readonly number: string;
  readonly debtor: AccountHolder;
  readonly creditor: AccountHolder;
  readonly issueDate: string | null;
  readonly dueDate: string | null;
  readonly amount: bigint;
  /** What stays open of it afterwards, which is nothing unless the proposal is partial. */
  readonly remaining: bigint;
}

/** One company's dealings in a proposal. */
export interface Account {
  readonly company: AccountHolder;
  readonly paid: readonly SettledInvoice[];
  readonly collected: readonly SettledInvoice[];
  readonly pays: bigint;
  readonly collects: bigint;
  /** Below zero it is the company's loan, above zero its payout. */
  readonly position: bigint;
}

/** An account for every company that the invoices name, in order of id. */
export function accountsOf(invoices: readonly SettledInvoice[]): Account[] {
  const dealings = new Map<string, { company: AccountHolder; paid: SettledInvoice[]; collected: SettledInvoice[] }>();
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
      return { company, paid, collected, pays, collects, position: collects - pays };
    })
    .sort((left, right) => (left.company.id < right.company.id ? -1 : 1));
}

/** A loan or a payout. The amount is positive either way. */
export interface Transfer {
  readonly account: Account;
  readonly amount: bigint;
}

export function loansOf(accounts: readonly Account[]): Transfer[] {
  return transfersOf(accounts, -1n);
}

export function payoutsOf(accounts: readonly Account[]): Transfer[] {
  return transfersOf(accounts, 1n);
}

function transfersOf(accounts: readonly Account[], sign: bigint): Transfer[] {
  return largestFirst(
    accounts.map((account) => ({ account, amount: sign * account.position })).filter(({ amount }) => amount > 0n),
  );
}

export function largestFirst<Item extends { readonly amount: bigint }>(items: readonly Item[]): Item[] {
  return items.toSorted((left, right) => Number(right.amount - left.amount));
}

export function sumOf(items: readonly { readonly amount: bigint }[]): bigint {
  return items.reduce((sum, { amount }) => sum + amount, 0n);
}
