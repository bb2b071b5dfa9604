/** It has an IBAN, or else a number with a BIC or a clearing code. */
export interface BankAccount {
  readonly iban: string | null;
  readonly number: string | null;
  readonly bic: string | null;
  /** The clearing system's five letters in ISO 20022, then the bank's number there: `USABA021000021`. */
  readonly clearingCode: string | null;
}

export const CLEARING_SYSTEM_LETTERS = 5;
