import type { BankAccount } from "../../domain/bank-details.js";
import { ADDRESS_PARTS } from "../../domain/postal-address.js";

/** What is known of a company, in the journal's words: its details, and the rest under `currencyFact`. */
export type Facts = Readonly<Record<string, string | boolean | null>>;

/** The details that are text, each a column of `companies`. */
export const TEXT_DETAILS = ["name", "iban", "bic", "settlement_currency", ...ADDRESS_PARTS] as const;

const CURRENCY_FACT = /^(credit_limit|cash|account)_([A-Z]{3})$/;

export type CurrencyFactKind = "credit_limit" | "cash" | "account";

export function currencyFact(kind: CurrencyFactKind, currency: string): string {
  return `${kind}_${currency}`;
}

/** Null for a fact of another kind. */
export function currencyOfFact(kind: CurrencyFactKind, fact: string): string | null {
  const match = CURRENCY_FACT.exec(fact);
  return match?.[1] === kind ? match[2] : null;
}

/** A fact as people would call it. */
export function factName(fact: string): string {
  if (fact === "member") return "membership";
  return fact.replace(CURRENCY_FACT, "$2 $1").replaceAll("_", " ");
}

const ACCOUNT_LABELS = { iban: "IBAN", number: "number", bic: "BIC", clearingCode: "clearing" } as const;
const ACCOUNT_FIELDS = Object.keys(ACCOUNT_LABELS) as readonly (keyof BankAccount)[];

/** An account is one fact, so that no import, merge or undo can join one's number to another's bank. */
export function accountFact(account: BankAccount): string {
  return ACCOUNT_FIELDS.flatMap((field) => (account[field] ? [ACCOUNT_LABELS[field], account[field]] : [])).join(" ");
}

export function accountInFact(fact: string): BankAccount {
  const words = fact.split(" ");
  const after = (field: keyof BankAccount): string | null =>
    words.find((_, at) => at % 2 === 1 && words[at - 1] === ACCOUNT_LABELS[field]) ?? null;
  return { iban: after("iban"), number: after("number"), bic: after("bic"), clearingCode: after("clearingCode") };
}

export function isAccountOrLimit(fact: string): boolean {
  return (
    fact === "iban" ||
    fact === "bic" ||
    (currencyOfFact("account", fact) ?? currencyOfFact("credit_limit", fact)) !== null
  );
}
