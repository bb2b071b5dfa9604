import { SetoffError } from "./errors.js";

// ISO 4217 exponents other than 2. Intl's digits follow everyday use instead (IQD 0, for one), so they will not do.
const CODES_BY_EXPONENT: Record<number, string> = {
  0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF",
  3: "BHD IQD JOD KWD LYD OMR TND",
  4: "CLF UYW",
};

const EXPONENTS = new Map<string, number>([
  ...[...Intl.supportedValuesOf("currency"), "VED", "XCG", "ZWG"].map((code): [string, number] => [code, 2]),
  ...Object.entries(CODES_BY_EXPONENT).flatMap(([exponent, codes]) =>
    codes.split(" ").map((code): [string, number] => [code, Number(exponent)]),
  ),
]);

export const DEFAULT_CURRENCY = "EUR";

export function isCurrency(code: string): boolean {
  return EXPONENTS.has(code);
}

/** How many decimals the currency has. */
export function currencyExponent(code: string): number {
  const exponent = EXPONENTS.get(code);
  if (exponent === undefined)
    throw new SetoffError(`${JSON.stringify(code)} is not an ISO 4217 currency code`, {
      code: "unknown_currency",
      facts: { currency: code },
    });
  return exponent;
}
