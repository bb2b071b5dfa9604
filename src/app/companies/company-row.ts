import type { CompanyDetails, CompanyRow, Located } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { currencyExponent, DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { ADDRESS_PARTS, countryCode } from "../../domain/postal-address.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { COMPANY_COLUMN } from "../read-rows.js";
import { type BankCodeKind, parseBankAccount, parseBankCode } from "./bank-codes.js";

export const COMPANY_COLUMNS = {
  company: COMPANY_COLUMN,
  name: { type: "text", headers: ["company name", ...phrases("import.name")] },
  member: { type: "text", headers: phrases("import.member") },
  iban: { type: "text", headers: phrases("import.iban") },
  bic: { type: "text", headers: phrases("import.bic") },
  credit_limit: { type: "amount", headers: ["credit limit", "limit", ...phrases("import.limit")] },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
  unlimited: { type: "text", headers: phrases("import.unlimited") },
  cash: { type: "amount", headers: ["own cash"] },
  // Text, since a column of type currency would apply to the row's amounts.
  settlement_currency: { type: "text" },
  account_currency: { type: "text" },
  account_number: { type: "id", headers: ["bank account number"] },
  clearing_code: { type: "text" },
  street: { type: "text", headers: phrases("import.street") },
  building_number: { type: "text", headers: phrases("import.building_number") },
  postcode: { type: "text", headers: phrases("import.postcode") },
  town: { type: "text", headers: phrases("import.town") },
  region: { type: "text", headers: phrases("import.region") },
  country: { type: "text", headers: phrases("import.country") },
} as const satisfies Columns;

type CompanyCells = Values<typeof COMPANY_COLUMNS>;

const YES = /^(?:y|yes|true|1|x|s[iì]|vero|oui|vrai|ja|wahr)$/i;
const NO = /^(?:n|no|false|0|falso|non|faux|nein|falsch)$/i;
const CLEARS = /^none$/i;

/** `tableCurrency` is for rows that name none. */
export function companyOf(row: CompanyCells, tableCurrency: string | undefined): Omit<CompanyRow, keyof Located> {
  const currency = row.currency ?? tableCurrency;
  const warnings: string[] = [];
  const account = accountOf(row, currency, warnings);
  const code = (kind: BankCodeKind, text: string | null): string | null | undefined =>
    account ? undefined : stated(text, (given) => parseBankCode(kind, given));
  return {
    company: canonicalCompanyId(row.company),
    details: {
      name: row.name ?? undefined,
      member: yesOrNo("member", row.member),
      iban: code("IBAN", row.iban),
      bic: code("BIC", row.bic),
      settlement_currency: stated(row.settlement_currency, currencyCode),
      ...addressIn(row, warnings),
    },
    limit: limitOf(row, row.credit_limit?.currency ?? currency ?? DEFAULT_CURRENCY),
    cash: cashOf(row, row.cash?.currency ?? currency ?? DEFAULT_CURRENCY),
    account,
    warnings,
  };
}

/** `currency` beside an IBAN is there for the amounts, so only `account_currency` ties an IBAN to a currency. */
function accountOf(row: CompanyCells, rowCurrency: string | undefined, warnings: string[]): CompanyRow["account"] {
  const { iban, account_number: number, bic, clearing_code: clearingCode } = row;
  const given = { iban, number, bic, clearingCode };
  if (Object.values(given).every((code) => code === null)) return undefined;
  const isCleared = CLEARS.test(iban ?? number ?? "");
  if (row.account_currency === null) {
    if (iban !== null || (number === null && clearingCode === null)) return undefined;
    if (!isCleared && bic === null && clearingCode === null) {
      // In a list from the books, this header often means the company's account there.
      warnings.push(`the account number ${number} was not taken, since the row has no BIC or clearing code`);
      return undefined;
    }
  }
  const currency = row.account_currency ?? rowCurrency;
  if (currency === undefined) throw badValue("an account with no IBAN needs its account_currency");
  return { currency: currencyCode(currency), account: isCleared ? null : parseBankAccount(given) };
}

/** Most lists of companies have an address for other uses, so one that cannot be read does not reject the row. */
function addressIn(row: CompanyCells, warnings: string[]): CompanyDetails {
  if (row.country !== null && !CLEARS.test(row.country) && countryCode(row.country) === null) {
    warnings.push(`the address was not taken, since ${JSON.stringify(row.country)} is no country's code or name`);
    return {};
  }
  return Object.fromEntries(
    ADDRESS_PARTS.map((part) => [part, stated(row[part], (text) => (part === "country" ? countryCode(text) : text))]),
  );
}

function limitOf({ credit_limit, unlimited }: CompanyCells, currency: string): CompanyRow["limit"] {
  const isUnlimited = yesOrNo("unlimited", unlimited);
  if (credit_limit === null) return isUnlimited ? { currency, amount: null } : undefined;
  if (isUnlimited) throw badValue("it gives a credit limit and also says unlimited");
  return { currency, amount: amountOf("credit limit", credit_limit.decimal, currency) };
}

function cashOf({ cash }: CompanyCells, currency: string): CompanyRow["cash"] {
  return cash === null ? undefined : { currency, amount: amountOf("cash", cash.decimal, currency) || null };
}

function amountOf(field: string, decimal: string, currency: string): bigint {
  const amount = minorUnits(decimal, currency);
  if (amount < 0n) throw badValue(`the ${field} ${decimal} is negative`);
  if (amount > Number.MAX_SAFE_INTEGER) throw badValue(`the ${field} is 2^53 minor units or more`);
  return amount;
}

function yesOrNo(field: string, text: string | null): boolean | undefined {
  if (text === null) return undefined;
  if (YES.test(text) || NO.test(text)) return YES.test(text);
  throw badValue(`${field} must be yes or no, not ${JSON.stringify(text)}`);
}

function currencyCode(text: string): string {
  currencyExponent(text.toUpperCase());
  return text.toUpperCase();
}

function stated(text: string | null, parse: (text: string) => string | null): string | null | undefined {
  if (text === null) return undefined;
  return CLEARS.test(text) ? null : parse(text);
}

function badValue(reason: string): SetoffError {
  return new SetoffError(reason, { code: "invalid_company_detail", facts: { reason } });
}
