import { isCurrency } from "../../domain/currency.js";
import { currencyOfName, currencySign, HOMONYMS } from "./values/currency-sign.js";
import { Glossary, isConnective, textKey } from "./vocabulary/vocabulary.js";

/** What a title or a header says of the amounts. Currencies are given by their code or sign. */
export interface UnitsInText {
  /** As in `Amounts in USD`, `Open items (USD)` or `USD` alone. */
  readonly stated: string[];
  /** As in `USD 1.08` or `NOK Corporation`, which may or may not be about the amounts. */
  readonly mentioned: string[];
  /** As in `EUR thousands`, `TEUR` or `$'000`. */
  readonly isScaled: boolean;
}

const LABELS = Glossary.of({ "word.currency_label": true });
const SCALES = Glossary.of({ "word.scale": "sure", "word.scale.weak": "weak" });
const PHRASE_END = /[()[\];|–—]|, | - /;
const WORD = /[\p{L}\p{Sc}]+|\d+(?:[.,'’]\d+)*s?/gu;
const THOUSAND = /^(?:1[.,'’]?)?000(?:[.,'’]?000)?s?$/;
const JOINED_SCALE = /^(?:[kKTtmM]|Mio|Tsd)(?<after>.+)$|^(?<before>.+?)(?:[kKmM]|mn|bn)$/;
/** A rate or a sum, but no date such as 31.10.2026. */
const FIGURE = /(?<![\d.])\d+[.,]\d+(?![\d.])/;
const TEXT_CHARACTERS_MAX = 500;

export function unitsInText(whole: string): UnitsInText {
  const text = whole.slice(0, TEXT_CHARACTERS_MAX);
  const units = { stated: [] as string[], mentioned: [] as string[], isScaled: false };
  for (const phrase of text.split(PHRASE_END)) {
    const words = (phrase.match(WORD) ?? []).filter((word) => LABELS.get(word) || !isConnective(textKey(word)));
    const isLabelled = (at: number): boolean => at > 0 && LABELS.get(words[at - 1]) === true;
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      const isAlone = words.length === 1;
      units.isScaled ||= showsScale(words, at, text);
      const pair = at + 1 < words.length ? currencyOfName(`${word} ${words[at + 1]}`) : null;
      const isNamed = isAlone || isLabelled(at);
      const sign = pair ?? signOf(word) ?? (isNamed ? namedSign(word, isLabelled(at)) : null);
      if (sign === null) continue;
      const isWhole = words.length === (pair === null ? 1 : 2) && !FIGURE.test(text);
      units[isWhole || isLabelled(at) ? "stated" : "mentioned"].push(sign);
      if (pair !== null) at++;
    }
  }
  return units;
}

function showsScale(words: readonly string[], at: number, text: string): boolean {
  const [previous = "", word, next = ""] = [words[at - 1], words[at], words[at + 1]];
  const { after, before } = JOINED_SCALE.exec(word)?.groups ?? {};
  const joined = after ?? before ?? "";
  if (joined === "kr" || (joined === joined.toUpperCase() && signOf(joined) !== null && signOf(word) === null))
    return true;
  const isDigits = THOUSAND.test(word);
  const kind = isDigits ? "weak" : SCALES.get(word);
  if (kind === undefined) return false;
  if (LABELS.get(previous) || (isDigits && /^x$/i.test(previous))) return true;
  // `EUR 1,000` and `10 000 €` are sums.
  if (word.startsWith("1") || /^\d/.test(previous)) return false;
  if ([previous, next].some((other) => other !== "" && (signOf(other) ?? currencyOfName(other)) !== null)) return true;
  // A lone `MN` may be a state and `000` a company's code, unless they are set off as in `(mn)` or `'000`.
  return words.length === 1 && (kind === "sure" || [..."(['’"].some((mark) => text.includes(mark + word)));
}

/** Of a word that is money wherever it stands: `USD`, `US$` or `euros`, but not `ALL` or `kr`. */
function signOf(word: string): string | null {
  return (isCurrency(word) && !HOMONYMS.get(word)) || /\p{Sc}|^euros?$/iu.test(word) ? currencySign(word) : null;
}

function namedSign(word: string, isLabelled: boolean): string | null {
  if (HOMONYMS.get(word)) return isLabelled && isCurrency(word) ? word : null;
  return (word.length === 3 || word === "kr" ? currencySign(word) : null) ?? currencyOfName(word);
}
