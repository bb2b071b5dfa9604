import { isCurrency } from "./currency.js";

/** By currency, an `iban` or an `account_number`, and its bank as a `bic` or a `clearing_code`. */
export type CurrencyAccounts = Record<string, Record<string, string>>;

export const CURRENCY_ACCOUNTS_FORM = "USD=IBAN, or USD=NUMBER/BANK with a BIC or a clearing code";

/**
 * Reads accounts joined by commas, or gives null. An IBAN starts with two letters and two digits, a clearing code with
 * five letters and a BIC with six.
 */
export function parseCurrencyAccounts(list: string): CurrencyAccounts | null {
  const accounts: CurrencyAccounts = {};
  for (const text of list.split(",")) {
    const [, code = "", account = "", bank] = /^\s*(\w+)=\s*([^/]+)(?:\/\s*([^/]+))?$/.exec(text) ?? [];
    const isIban = /^[A-Z]{2}\d\d/i.test(account);
    if (!isCurrency(code.toUpperCase()) || !(isIban || bank)) return null;
    const isBic = /^[A-Z]{6}[A-Z0-9]{2}(?:[A-Z0-9]{3})?$/i.test(bank?.trim() ?? "");
    accounts[code.toUpperCase()] = {
      [isIban ? "iban" : "account_number"]: account,
      [isBic ? "bic" : "clearing_code"]: bank,
    };
  }
  return accounts;
}
