import { compactId, isPartitaIva, isVatCountry, knownVatNumber, withoutDoubledPrefix } from "./vat-number.js";

const OFFICIAL_ID_CHARACTERS_MIN = 7;
const PERSONAL_TAX_CODE = /^(?:IT)?([A-Z]{6}[\dL-V]{2}[A-EHLMPRST][\dL-V]{2}[A-Z][\dL-V]{3}[A-Z])$/;
const SCHEME_AND_VALUE = /^(?:iso6523-actorid-upis::)?(0[0-2]\d\d|99\d\d):(.{7,})$/i;

/** Peppol's schemes whose values are VAT numbers, by country. */
const VAT_SCHEMES = new Map(
  `0211:IT 9906:IT 9910:HU 9914:AT 9920:ES 9925:BE 9926:BG 9927:CH 9928:CY 9929:CZ 9930:DE 9931:EE 9932:GB 9933:EL
   9934:HR 9935:IE 9937:LT 9938:LU 9939:LV 9943:MT 9944:NL 9945:PL 9946:PT 9947:RO 9949:SI 9950:SK 9951:SM 9955:SE
   9957:FR 0213:FI`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

/** Registers whose number is also the body of the company's VAT number. */
const VAT_OF_REGISTER = new Map<string, (number: string) => string>([
  ["0002", frenchVatNumber],
  ["0007", (number) => `SE${number}01`],
  ["0009", frenchVatNumber],
  ["0183", (number) => `CH${number}`],
  ["0184", (number) => `DK${number}`],
  ["0192", (number) => `NO${number}`],
  ["0208", (number) => `BE${number}`],
]);

/**
 * The one spelling of a company's id, whatever its source. Only text that is plainly a VAT number, an Italian tax
 * code or a Peppol `scheme:value` is respelt: `6`, `007` and `Acme` stay as written.
 */
export function canonicalCompanyId(text: string): string {
  const id = text.trim();
  if (id.length >= OFFICIAL_ID_CHARACTERS_MIN) {
    const official = officialId(id);
    if (official !== null) return official;
  }
  for (let at = 0; at < id.length; at++) if (id.charCodeAt(at) > 126) return id.normalize("NFC");
  return id;
}

function officialId(id: string): string | null {
  const schemed = SCHEME_AND_VALUE.exec(id);
  if (schemed) return schemeId(schemed[1], schemed[2]);
  if (!/^[A-Za-z]{2}/.test(id)) return null;
  const compact = compactId(id);
  const member = id.includes("/") && /^(IT\d{11})(\d{11})$/.exec(compact);
  if (member) return vatGroupMemberId(member[1], member[2]);
  return knownVatNumber(compact) ?? PERSONAL_TAX_CODE.exec(compact)?.[1] ?? null;
}

/** A value that its document declares to be a VAT number, with the country where that is given apart. */
export function vatId(value: string, country = ""): string {
  const compact = compactId(value);
  const prefixed = compactId(country) + compact;
  const known = knownVatNumber(prefixed) ?? knownVatNumber(compact) ?? PERSONAL_TAX_CODE.exec(prefixed)?.[1];
  return known ?? withoutDoubledPrefix(prefixed);
}

/** Whether a text is an id that means the same in everyone's books. */
export function isOfficialId(text: string): boolean {
  return text.length >= OFFICIAL_ID_CHARACTERS_MIN && officialId(text) !== null;
}

/** A tax number written without its country, under a header such as `Partita IVA`; null when it is none of those. */
export function nationalTaxId(text: string, country: string | null): string | null {
  if (isOfficialId(text)) return null;
  const compact = compactId(text);
  // A spreadsheet drops the zeros that most Italian numbers start with.
  const italian = country === "IT" && /^\d{8,10}$/.test(compact) ? compact.padStart(11, "0") : compact;
  if ((country === null || italian !== compact) && isPartitaIva(italian)) return `IT${italian}`;
  if (country === null) return null;
  return knownVatNumber(country + compact) ?? (country === "FR" ? frenchVatNumber(compact) || null : null);
}

/** A company's own number for a customer or supplier, which another company gives to someone else. */
export function ownNumberId(owner: string, number: string): string {
  return `${number}@${owner}`;
}

/** An Italian tax code. A company's has eleven digits and comes from the same series as VAT numbers. */
export function taxCodeId(value: string): string {
  return vatId(value, "IT");
}

/** Members of an Italian VAT group share the VAT number, and only a company tax code other than it tells them apart. */
export function vatGroupMemberId(vat: string, taxCode: string | null): string {
  const code = taxCode === null ? vat : taxCodeId(taxCode);
  const differs = code !== vat && /^IT\d{11}$/.test(vat) && /^IT\d{11}$/.test(code) && !isPlaceholderId(code);
  return differs ? `${vat}/${code.slice(2)}` : vat;
}

/** An id under an ISO 6523 or Peppol scheme: the VAT number where the scheme implies it, else `scheme:value`. */
export function schemeId(scheme: string, value: string): string {
  const country = VAT_SCHEMES.get(scheme);
  if (country !== undefined) return vatId(value, country);
  if (scheme === "0210" || scheme === "9907") return taxCodeId(value);
  const compact = compactId(value);
  return knownVatNumber(VAT_OF_REGISTER.get(scheme)?.(compact) ?? "") ?? `${scheme}:${compact}`;
}

/** Whether a canonical id is filler for "no VAT number", such as `GB0000000`, which many companies would share. */
export function isPlaceholderId(id: string): boolean {
  if (id.length < OFFICIAL_ID_CHARACTERS_MIN) return false;
  if (!id.endsWith("0000000") && !id.endsWith("9999999")) return false;
  const [, prefix, digits] = /^([A-Z]{2})?(0+|9+)$/.exec(id) ?? [];
  if (digits === undefined) return false;
  return digits.length === 11 || (prefix !== undefined && isVatCountry(prefix));
}

/** A SIREN, or the SIRET of one of its establishments, gives the VAT number by a published formula. */
function frenchVatNumber(number: string): string {
  if (!/^\d{9}(?:\d{5})?$/.test(number)) return "";
  const siren = number.slice(0, 9);
  return `FR${String((12 + 3 * (Number(siren) % 97)) % 97).padStart(2, "0")}${siren}`;
}
