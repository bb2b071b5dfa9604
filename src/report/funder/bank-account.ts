import { isValidBIC, isValidIBAN } from "ibantools";
import type { AccountHolder } from "../../domain/account.js";
import { UsageError } from "../../domain/errors.js";

export interface BankAccount {
  readonly holder: string;
  readonly iban: string;
  readonly bic: string | null;
}

export interface FunderSettings {
  readonly name?: string;
  readonly iban?: string;
  readonly bic?: string;
}

/** Null when no account is configured. */
export function funderAccount({ name, iban, bic }: FunderSettings): BankAccount | null {
  if (!name && !iban && !bic) return null;
  if (!name?.trim() || !iban) throw new UsageError("a payment file needs both --funder-name and --funder-iban");
  const account = { holder: name, iban: electronic(iban), bic: bic ? electronic(bic) : null };
  if (!isValidIBAN(account.iban)) throw new UsageError("--funder-iban is not a valid IBAN: look for a typing error");
  if (account.bic !== null && !isValidBIC(account.bic)) throw new UsageError("--funder-bic is not a valid BIC");
  return account;
}

/** Null when it has no IBAN, or one that fails its checks. A bad BIC is dropped, since the IBAN is enough. */
export function companyAccount({ id, name, iban, bic }: AccountHolder): BankAccount | null {
  if (iban === null || !isValidIBAN(electronic(iban))) return null;
  const code = electronic(bic ?? "");
  return { holder: name?.trim() || id, iban: electronic(iban), bic: isValidBIC(code) ? code : null };
}

function electronic(code: string): string {
  return code.replace(/[\s-]/g, "").toUpperCase();
}
