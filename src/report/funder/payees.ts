import { type AccountHolder, accountFor } from "../../domain/account.js";
import type { BankAccount } from "../../domain/bank-details.js";
import { ADDRESS_CHARACTERS_MAX, addressOf, type PostalAddress } from "../../domain/postal-address.js";
import { isInEea } from "./sepa-countries.js";
import { sepaText } from "./sepa-text.js";

const NAME_CHARACTERS_MAX = 70;

/** Who pays or is paid, as a bank takes it. */
export interface PaymentParty {
  readonly name: string;
  /** Has a town and a country. */
  readonly address: PostalAddress | null;
  readonly account: BankAccount;
}

export interface PayeeTransfer {
  readonly companyId: string;
  readonly payee: PaymentParty;
  readonly amount: bigint;
}

export type Unpayable = "no-account" | "no-name" | "no-latin-name" | "no-address" | "no-payer-address";

export const UNPAYABLE_TEXT: Readonly<Record<Unpayable, string>> = {
  "no-account": "no account for this currency",
  "no-name": "no name",
  "no-latin-name": "its name cannot be written in Latin letters",
  "no-address": "a bank is outside the EEA, and it has no town and country in Latin letters",
  "no-payer-address": "a bank is outside the EEA, and the paying account has no town and country",
};

/** Null when the name cannot be written for a bank. */
export function paymentParty(name: string, address: PostalAddress | null, account: BankAccount): PaymentParty | null {
  const written = sepaText(name, NAME_CHARACTERS_MAX);
  const parts = addressOf((part) => sepaText(address?.[part] ?? null, ADDRESS_CHARACTERS_MAX[part]));
  return written === null ? null : { name: written, address: parts.town && parts.country ? parts : null, account };
}

/** The company as a payee, or the first thing that it lacks. With no payer, only its own bank counts. */
export function payeeOf(
  company: AccountHolder,
  currency: string,
  payer: PaymentParty | null,
): PaymentParty | Unpayable {
  const account = accountFor(company, currency);
  if (account === null) return "no-account";
  if (!company.name?.trim()) return "no-name";
  const payee = paymentParty(company.name, company.address, account);
  if (payee === null) return "no-latin-name";
  if (isInEea(account) && (payer === null || isInEea(payer.account))) return payee;
  if (payee.address === null) return "no-address";
  return payer?.address === null ? "no-payer-address" : payee;
}

/** Every payout ends in one of the two lists. */
export function sortPayouts<Payout extends { readonly amount: bigint }>(
  payouts: readonly Payout[],
  companyOf: (payout: Payout) => AccountHolder,
  currency: string,
  payer: PaymentParty | null,
): { payments: PayeeTransfer[]; unpayable: (Payout & { reason: Unpayable })[] } {
  const [payments, unpayable]: [PayeeTransfer[], (Payout & { reason: Unpayable })[]] = [[], []];
  for (const payout of payouts) {
    const company = companyOf(payout);
    const payee = payeeOf(company, currency, payer);
    if (typeof payee === "string") unpayable.push({ ...payout, reason: payee });
    else payments.push({ companyId: company.id, payee, amount: payout.amount });
  }
  return { payments, unpayable };
}
