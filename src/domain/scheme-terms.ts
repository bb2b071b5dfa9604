import { CURRENCY_ACCOUNTS_FORM, parseCurrencyAccounts } from "./currency-accounts.js";
import { UsageError } from "./errors.js";

interface TermRule {
  /** What holds until somebody sets it. A term with none is then absent. */
  readonly standard?: string;
  /** Finishes the sentence "It is ...". */
  readonly expected: string;
  /** The value as it is stored, or null if the text is none. */
  read(text: string): string | null;
}

const SWITCH: TermRule = {
  standard: "off",
  expected: "on or off",
  read: (text) => /^(on|off)$/.exec(text.toLowerCase())?.[0] ?? null,
};
const LINE: TermRule = {
  expected: "one line of at most 1,000 characters",
  read: (text) => (/^[^\p{Cc}\p{Cs}]{0,1000}$/u.test(text) ? text : null),
};
const ACCOUNTS: TermRule = {
  expected: CURRENCY_ACCOUNTS_FORM,
  read: (text) => (text === "" || parseCurrencyAccounts(text) ? LINE.read(text) : null),
};

/** A payer's details, each named as the end of its term and of its option. */
export const PAYER_DETAILS = {
  account: ["iban", "bic", "account_number", "clearing_code"],
  address: ["street", "postcode", "town", "region", "country"],
} as const;

/** The terms that `scheme set` keeps. All but the first stand in for the export's option of the same name. */
export const SCHEME_TERMS: Readonly<Record<string, TermRule>> = {
  "four-eyes": SWITCH,
  contact: LINE,
  ...Object.fromEntries(
    ["operator", "funder"].flatMap((payer) =>
      ["name", ...PAYER_DETAILS.account, "account", ...PAYER_DETAILS.address].map((detail) => [
        `${payer}-${detail.replaceAll("_", "-")}`,
        detail === "account" ? ACCOUNTS : LINE,
      ]),
    ),
  ),
};

export type SchemeTerms = Readonly<Record<string, string>>;

/** The value to store. It is null for the term's standard, or for an empty text where it has none. */
export function parseTerm(name: string, text: string): string | null {
  if (!Object.hasOwn(SCHEME_TERMS, name)) {
    throw new UsageError(
      `there is no term ${JSON.stringify(name)}: the terms are ${Object.keys(SCHEME_TERMS).join(", ")}`,
    );
  }
  const { read, expected, standard = "" } = SCHEME_TERMS[name];
  const value = read(text.trim());
  if (value === null) throw new UsageError(`${name} is ${expected}, not ${JSON.stringify(text)}`);
  return value === standard ? null : value;
}
