// The shape of each country's VAT number after its prefix. Check digits are not verified, since a mistyped
// number is still the id that its document gives the company.
const SHAPES: Readonly<Record<string, RegExp>> = {
  AT: /^U\d{8}$/,
  BE: /^[01]\d{9}$/,
  BG: /^\d{9,10}$/,
  CH: /^E\d{9}$/,
  CY: /^\d{8}[A-Z]$/,
  CZ: /^\d{8,10}$/,
  DE: /^\d{9}$/,
  DK: /^\d{8}$/,
  EE: /^\d{9}$/,
  EL: /^\d{9}$/,
  ES: /^(?:[A-Z]\d{7}[\dA-Z]|\d{8}[A-Z])$/,
  FI: /^\d{8}$/,
  FR: /^[\dA-Z]{2}\d{9}$/,
  GB: /^\d{9}(?:\d{3})?$/,
  HR: /^\d{11}$/,
  HU: /^\d{8}$/,
  IE: /^\d[\dA-Z]\d{5}[A-Z]{1,2}$/,
  IT: /^\d{11}$/,
  LT: /^\d{9}(?:\d{3})?$/,
  LU: /^\d{8}$/,
  LV: /^\d{11}$/,
  MT: /^\d{8}$/,
  NL: /^\d{9}B\d{2}$/,
  NO: /^\d{9}MVA$/,
  PL: /^\d{10}$/,
  PT: /^\d{9}$/,
  RO: /^\d{6,10}$/,
  SE: /^\d{12}$/,
  SI: /^\d{8}$/,
  SK: /^\d{10}$/,
  SM: /^\d{5}$/,
  XI: /^\d{9}(?:\d{3})?$/,
};

/** Other spellings of the same number, each with its usual one. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^GR/, "EL"],
  [/^BE(\d{9})$/, "BE0$1"],
  [/^NO(\d{9})$/, "NO$1MVA"],
  [/^CHE?(\d{9})(?:MWST|TVA|IVA|VAT)?$/, "CHE$1"],
];

/** Upper case, without the spaces and marks that people group digits with. */
export function compactId(text: string): string {
  return text.toUpperCase().replace(/[\s.\-/\u2010-\u2015]/g, "");
}

export function isVatCountry(prefix: string): boolean {
  return Object.hasOwn(SHAPES, prefix);
}

/** The usual spelling of a compact, prefixed VAT number; null when it has the shape of none. */
export function knownVatNumber(compact: string): string | null {
  const prefix = compact.slice(0, 2);
  if (!isVatCountry(prefix)) return prefix === "GR" ? wellShaped(withoutDoubledPrefix(compact)) : null;
  if (SHAPES[prefix].test(compact.slice(2))) return compact;
  return wellShaped(compact) ?? wellShaped(withoutDoubledPrefix(compact));
}

/** Seven digits, those of a tax office, and a Luhn check digit. */
export function isPartitaIva(digits: string): boolean {
  if (!/^(?!0{7})\d{7}(?:0\d\d|100|12[01]|888|999)\d$/.test(digits)) return false;
  const weighted = [...digits].map((digit, at) => Number(at % 2 === 0 ? digit : "0246813579"[Number(digit)]));
  return weighted.reduce((sum, value) => sum + value) % 10 === 0;
}

export function withoutDoubledPrefix(compact: string): string {
  return compact.replace(/^(?:([A-Z]{2})(?=\1)|GR(?=EL)|GB(?=XI))/, "");
}

function wellShaped(compact: string): string | null {
  const usual = RESPELLINGS.reduce((text, [other, spelling]) => text.replace(other, spelling), compact);
  const country = usual.slice(0, 2);
  return isVatCountry(country) && SHAPES[country].test(usual.slice(2)) ? usual : null;
}
