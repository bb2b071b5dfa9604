import { isValidBIC, isValidIBAN } from "ibantools";
import { type BankAccount, CLEARING_SYSTEM_LETTERS } from "../../domain/bank-details.js";
import { SetoffError } from "../../domain/errors.js";

const CLEARING_SYSTEMS: Readonly<Record<string, RegExp>> = {
  AUBSB: /^\d{6}$/,
  CACPA: /^\d{9}$/,
  CNAPS: /^\d{12}$/,
  GBDSC: /^\d{6}$/,
  HKNCC: /^\d{3}$/,
  INFSC: /^[A-Z0-9]{11}$/,
  JPZGN: /^\d{7}$/,
  NZNCC: /^\d{6}$/,
  SGIBG: /^(?:\d{3,4}|\d{7})$/,
  TWNCC: /^\d{7}$/,
  USABA: /^\d{9}$/,
  ZANCC: /^\d{6}$/,
};

const CODE_CHECKS = {
  IBAN: (code: string) => isValidIBAN(code),
  BIC: (code: string) => isValidBIC(code),
  "account number": (code: string) => /^(?=.*\d)[A-Z0-9]{1,34}$/.test(code),
  "clearing code": (code: string) =>
    CLEARING_SYSTEMS[code.slice(0, CLEARING_SYSTEM_LETTERS)]?.test(code.slice(CLEARING_SYSTEM_LETTERS)) ?? false,
};

export type BankCodeKind = keyof typeof CODE_CHECKS;

/** As banks want it, without spaces or hyphens. Null if it fails its checks. */
export function bankCodeOrNull(kind: BankCodeKind, text: string | null): string | null {
  const code = (text ?? "").replace(/[\s-]/g, "").toUpperCase();
  return CODE_CHECKS[kind](code) ? code : null;
}

export function parseBankCode(kind: BankCodeKind, text: string): string {
  const code = bankCodeOrNull(kind, text);
  if (code !== null) return code;
  const systems = Object.keys(CLEARING_SYSTEMS).join(", ");
  const form = kind === "clearing code" ? `: write one of ${systems}, then the bank's number` : "";
  throw invalidAccount(`${JSON.stringify(text)} is not a valid ${kind}${form}`);
}

/** From the codes as people write them. An IBAN makes the number needless. */
export function parseBankAccount({ iban, number, bic, clearingCode }: BankAccount): BankAccount {
  const parsed = (kind: BankCodeKind, text: string | null): string | null => (text ? parseBankCode(kind, text) : null);
  const bank = { bic: parsed("BIC", bic), clearingCode: parsed("clearing code", clearingCode) };
  const known = parsed("IBAN", iban) ?? bankCodeOrNull("IBAN", number);
  if (known) return { iban: known, number: null, ...bank };
  if (!number) throw invalidAccount("an account needs an IBAN or an account number");
  if (!bank.bic && !bank.clearingCode) throw invalidAccount("an account with no IBAN needs a BIC or a clearing code");
  return { iban: null, number: parsed("account number", number), ...bank };
}

function invalidAccount(reason: string): SetoffError {
  return new SetoffError(reason, { code: "invalid_account", facts: { reason } });
}
