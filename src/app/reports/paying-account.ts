import { UsageError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import { addressOf, countryCode, type PostalAddress } from "../../domain/postal-address.js";
import { type PaymentParty, paymentParty } from "../../report/funder/payees.js";
import { type BankCodeKind, bankCodeOrNull } from "../companies/bank-codes.js";

/** Whose account it is: the funder's, or that of the operator, who takes the pay-ins. */
export type Payer = "funder" | "operator";

export interface AccountCodes {
  readonly iban?: string;
  readonly bic?: string;
  readonly accountNumber?: string;
  readonly clearingCode?: string;
}

export interface PayerSettings extends AccountCodes {
  readonly name?: string;
  readonly address?: Partial<PostalAddress>;
  /** Accounts for single currencies, in place of the one above. */
  readonly accounts?: Readonly<Record<string, AccountCodes>>;
}

/** Gives the payer's account for a currency, if it has one. */
export type PayingAccounts = (currency: string) => PaymentParty | null;

/** Checks them all at once. The operator's name may stand alone, since statements show it. */
export function payingAccounts(payer: Payer, settings: PayerSettings): PayingAccounts {
  const { name, address, iban, bic, accountNumber, clearingCode, accounts = {} } = settings;
  const byCurrency = new Map(
    Object.entries(accounts).map(([currency, codes]) => [
      currency,
      payingAccount(payer, { name, address, ...codes }, currency),
    ]),
  );
  const hasGeneral =
    iban || bic || accountNumber || clearingCode || (name && payer === "funder" && byCurrency.size === 0);
  const general = hasGeneral ? payingAccount(payer, settings, null) : null;
  return (currency) => byCurrency.get(currency) ?? general;
}

function payingAccount(payer: Payer, settings: PayerSettings, currency: string | null): PaymentParty {
  const { name, iban, bic, accountNumber, clearingCode } = settings;
  const named = (field: string): string => optionName(`${payer}_${field}`);
  if (!name?.trim() || !(iban || accountNumber))
    throw unusable(`a payment file needs both ${named("name")} and ${named("iban")}`);
  if (iban && accountNumber) throw unusable(`give ${named("iban")} or ${named("account_number")}, not both`);
  if (!iban && !bic && !clearingCode)
    throw unusable(`${named("account_number")} needs ${named("bic")} or ${named("clearing_code")}`);
  const checked = (kind: BankCodeKind, text: string | undefined): string | null => {
    const code = bankCodeOrNull(kind, text ?? null);
    if (!text || code !== null) return code;
    const given = currency ? `${text} in ${named("account")} ${currency}` : named(kind.toLowerCase().replace(" ", "_"));
    throw unusable(`${given} is not a valid ${kind}: look for a typing error`);
  };
  const account = {
    iban: checked("IBAN", iban),
    number: checked("account number", accountNumber),
    bic: checked("BIC", bic),
    clearingCode: checked("clearing code", clearingCode),
  };
  const address = addressIn(named, settings);
  const party = paymentParty(name, address, account);
  if (party === null) throw unusable(`${named("name")} cannot be written in Latin letters`);
  if (party.address === null && Object.values(address).some(Boolean))
    throw unusable(`an address needs ${named("town")}, in Latin letters, and ${named("country")}`);
  return party;
}

function addressIn(named: (field: string) => string, { address = {} }: PayerSettings): PostalAddress {
  const country = address.country ? countryCode(address.country) : undefined;
  if (country === null) throw unusable(`${named("country")} is no country's code or name`);
  return addressOf((part) => (part === "country" ? country : address[part]));
}

function unusable(reason: string): UsageError {
  return new UsageError(reason, { code: "invalid_account", facts: { reason } });
}
