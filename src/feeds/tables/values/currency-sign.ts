import { isCurrency } from "../../../domain/currency.js";
import { optionName } from "../../../domain/option-name.js";
import { Ambiguity, CellError, quoted } from "../grid.js";
import { Glossary, listsStartingWith, phrases } from "../vocabulary/vocabulary.js";

/** Signs and words that mean one currency. */
const CURRENCY_OF_SIGN = new Map(
  `€:EUR EURO:EUR EUROS:EUR £:GBP US$:USD $US:USD CA$:CAD A$:AUD AU$:AUD NZ$:NZD HK$:HKD MX$:MXN R$:BRL SFR:CHF ZŁ:PLN
   KČ:CZK FT:HUF LEI:RON ₹:INR ₺:TRY ₩:KRW ₪:ILS ₴:UAH ₽:RUB ₦:NGN KSH:KES`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

/** Signs that several currencies use. The pound's alone has a default, above. */
const CURRENCIES_OF_SIGN = new Map(
  Object.entries({
    $: "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP JMD BSD BBD BMD BZD FJD KYD NAD TTD XCD BRL",
    "£": "GBP EGP GIP FKP SHP",
    "¥": "JPY CNY",
    KR: "SEK NOK DKK ISK",
    FR: "CHF XOF XAF XPF",
  }).map(([sign, codes]) => [sign, codes.split(" ")]),
);

/** Codes that are also everyday words, such as `ALL` and `TOP`. */
export const HOMONYMS = Glossary.of({ "currency.homonym": true });

/** The one spelling of a currency's code, sign or name; null for any other text. */
export function currencySign(text: string): string | null {
  if (isCurrency(text)) return text;
  const sign = text.normalize("NFKC").toUpperCase().replace(/\.$/, "");
  return isCurrency(sign) || CURRENCY_OF_SIGN.has(sign) || CURRENCIES_OF_SIGN.has(sign) ? sign : null;
}

const NAME_LOCALES = ["en", "it", "de", "fr", "es", "nl"];
const CURRENCY_NAMES = new Glossary(namedCurrencies);

/** The sign for a currency's name, such as `US Dollar` or `EUR - Euro`; null for any other text. */
export function currencyOfName(text: string): string | null {
  const [, first, second] = /^(.+?) ?(?:- |\()(.+?)\)?$/.exec(text) ?? [];
  if (first === undefined) return CURRENCY_NAMES.get(text) ?? null;
  const [one, other] = [first, second].map((part) => currencySign(part) ?? CURRENCY_NAMES.get(part));
  return one !== undefined && one === other ? one : (CURRENCY_NAMES.get(text) ?? null);
}

function* namedCurrencies(): Generator<[string, string]> {
  for (const list of listsStartingWith("currency.")) {
    const sign = currencySign(list.slice("currency.".length));
    if (sign !== null) for (const name of phrases(list)) yield [name, sign];
  }
  for (const locale of NAME_LOCALES) {
    const names = new Intl.DisplayNames(locale, { type: "currency", fallback: "none" });
    for (const code of Intl.supportedValuesOf("currency")) yield [names.of(code) ?? code, code];
  }
}

/**
 * The currency that all the signs around one amount agree on. `fallback` serves when there are none, and picks among
 * the currencies of a shared sign.
 */
export function currencyOfSigns(signs: readonly string[], fallback: string | null): string | null {
  if (signs.length === 0) return fallback;
  const meanings = signs.map(currenciesOf);
  const agreed = meanings[0].filter((code) => meanings.every((codes) => codes.includes(code)));
  if (agreed.length === 1) return agreed[0];
  if (agreed.length === 0) throw new CellError(`is marked as both ${signs.map(quoted).join(" and ")}`);
  const chosen = fallback !== null && agreed.includes(fallback) ? fallback : CURRENCY_OF_SIGN.get(signs[0]);
  if (chosen !== undefined) return chosen;
  throw new Ambiguity(
    `is in ${quoted(signs[0])}, which several currencies use: name it, as in ${optionName("currency")} ${agreed[0]}`,
  );
}

export function currenciesOf(sign: string): readonly string[] {
  return CURRENCIES_OF_SIGN.get(sign) ?? [CURRENCY_OF_SIGN.get(sign) ?? sign];
}
