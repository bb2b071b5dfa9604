/** The parts of a structured address, by the names of their columns, with the lengths that ISO 20022 allows. */
export const ADDRESS_CHARACTERS_MAX = {
  street: 70,
  building_number: 16,
  postcode: 16,
  town: 35,
  region: 35,
  country: 2,
} as const;

export type AddressPart = keyof typeof ADDRESS_CHARACTERS_MAX;

export const ADDRESS_PARTS = Object.keys(ADDRESS_CHARACTERS_MAX) as readonly AddressPart[];

/** The country is an ISO 3166 code. */
export type PostalAddress = Readonly<Record<AddressPart, string | null>>;

export function addressOf(partOf: (part: AddressPart) => string | null | undefined): PostalAddress {
  return Object.fromEntries(ADDRESS_PARTS.map((part) => [part, partOf(part) ?? null])) as PostalAddress;
}

const LANGUAGES = ["en", "it", "de", "fr", "es", "nl"];
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
// Unicode also names unions, private codes and places that ISO 3166 only reserves.
const NO_COUNTRY = /^(?:AC|CP|CQ|DG|EA|EU|EZ|IC|QO|TA|UN|XA|XB|ZZ)$/;

let countries: Map<string, string> | undefined;

/** The ISO 3166 code for a code or a country's name; null if it is neither. */
export function countryCode(text: string): string | null {
  countries ??= countriesByName();
  return countries.get(text.trim().toUpperCase()) ?? null;
}

function countriesByName(): Map<string, string> {
  const namers = LANGUAGES.map((language) => new Intl.DisplayNames(language, { type: "region", fallback: "none" }));
  const found = new Map(Object.entries({ UK: "GB", USA: "US" }));
  for (const code of LETTERS.flatMap((first) => LETTERS.map((second) => first + second))) {
    if (NO_COUNTRY.test(code) || new Intl.Locale(`und-${code}`).region !== code || !namers[0].of(code)) continue;
    for (const name of [code, ...namers.map((namer) => namer.of(code) ?? code)]) found.set(name.toUpperCase(), code);
  }
  return found;
}
