import { UsageError } from "../../domain/errors.js";
import { addressOf, countryCode, type PostalAddress } from "../../domain/postal-address.js";
import { type PaymentParty, paymentParty } from "../../report/funder/payees.js";
import { type BankCodeKind, bankCodeOrNull } from "../companies/bank-codes.js";

export interface FunderSettings {
  readonly name?: string;
  readonly iban?: string;
  readonly bic?: string;
  readonly accountNumber?: string;
  readonly clearingCode?: string;
  readonly address?: Partial<PostalAddress>;
}

/** Null when no account is configured. */
export function payingAccount(settings: FunderSettings): PaymentParty | null {
  const { name, iban, bic, accountNumber, clearingCode } = settings;
  if (!name && !iban && !bic && !accountNumber && !clearingCode) return null;
  if (!name?.trim() || !(iban || accountNumber))
    throw unusable("a payment file needs both --funder-name and --funder-iban");
  if (iban && accountNumber) throw unusable("give --funder-iban or --funder-account-number, not both");
  if (!iban && !bic && !clearingCode)
    throw unusable("--funder-account-number needs --funder-bic or --funder-clearing-code");
  const account = {
    iban: checked("IBAN", iban),
    number: checked("account number", accountNumber),
    bic: checked("BIC", bic),
    clearingCode: checked("clearing code", clearingCode),
  };
  const address = addressIn(settings);
  const payer = paymentParty(name, address, account);
  if (payer === null) throw unusable("--funder-name cannot be written in Latin letters");
  if (payer.address === null && Object.values(address).some(Boolean))
    throw unusable("an address needs --funder-town, in Latin letters, and --funder-country");
  return payer;
}

function addressIn({ address = {} }: FunderSettings): PostalAddress {
  const country = address.country ? countryCode(address.country) : undefined;
  if (country === null) throw unusable("--funder-country is no country's code or name");
  return addressOf((part) => (part === "country" ? country : address[part]));
}

function checked(kind: BankCodeKind, text: string | undefined): string | null {
  const code = bankCodeOrNull(kind, text ?? null);
  if (!text || code !== null) return code;
  throw unusable(`--funder-${kind.toLowerCase().replace(" ", "-")} is not a valid ${kind}: look for a typing error`);
}

function unusable(reason: string): UsageError {
  return new UsageError(reason, { code: "invalid_account", facts: { reason } });
}
