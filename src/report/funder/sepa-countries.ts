import type { BankAccount } from "../../domain/bank-details.js";

// The EU with Iceland, Liechtenstein and Norway, then the parts of it that have country codes of their own.
const EEA = codes(`AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK IS LI NO
  AX GF GP MF MQ RE YT`);
// The rest of the schemes' scope as of December 2026: eleven countries, then territories.
const SEPA_OUTSIDE_EEA = codes("AD AL CH GB MC MD ME MK RS SM VA  BL GG GI IM JE PM");

export function isInEea(account: BankAccount): boolean {
  return countriesOf(account).every((country) => EEA.has(country));
}

export function isInSepa(account: BankAccount): boolean {
  const inScope = (country: string): boolean => EEA.has(country) || SEPA_OUTSIDE_EEA.has(country);
  return account.iban !== null && countriesOf(account).every(inScope);
}

/** By each of its codes, since a bank in a territory has the mother country's IBAN and a BIC of its own. */
function countriesOf({ iban, bic, clearingCode }: BankAccount): string[] {
  return [iban?.slice(0, 2), bic?.slice(4, 6), clearingCode?.slice(0, 2)].filter((country) => country !== undefined);
}

function codes(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}
