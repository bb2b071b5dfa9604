import { SetoffError } from "../../../domain/errors.js";
import type { NumberFormat } from "../grid.js";
import { CELL_FORMATS_MAX } from "../limits.js";
import { roundedAsShown } from "../values/amount.js";
import { currencySign } from "../values/currency-sign.js";
import type { Parts } from "./parts.js";

/** The ranges of format ids that ECMA-376 reserves for dates and times, East Asian ones included. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];
/** The reserved formats that show no decimals, and those that show two. */
const BUILT_IN_WHOLE = [1, 3, 5, 6, 37, 38, 41, 42];
const BUILT_IN_CENTS = [2, 4, 7, 8, 39, 40, 43, 44];
/** The locales that write their currency with a shared sign, by Windows' hexadecimal id or by their country. */
const CURRENCY_OF_LOCALE = new Map(
  `USD:409,540A,US CAD:1009,C0C,CA AUD:C09,AU NZD:1409,NZ SGD:1004,4809,SG HKD:C04,3C09,HK TWD:404,TW MXN:80A,MX
   ARS:2C0A,AR CLP:340A,CL COP:240A,CO SEK:41D,SE NOK:414,814,NO DKK:406,DK ISK:40F,IS JPY:411,JP CNY:804,CN
   CHF:807,100C,810,CH`
    .split(/\s+/)
    .flatMap((entry) =>
      entry
        .slice(4)
        .split(",")
        .map((locale) => [locale, entry.slice(0, 3)] as const),
    ),
);
const SHOWN_DECIMALS = [0, 1, 2, 3, 4];
const CODE_CHARACTERS_MAX = 255;
/** Quoted text, an escaped character, a bracket, a spacer, or any one character. */
const TOKEN = /"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|general|(.)/giu;

/** The number format of each cell style, by the style's index. */
export async function readFormats(parts: Parts, name: string, countsFrom1904: boolean): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = "";
  await parts.read(name, {
    open(element, { numFmtId = "0", formatCode = "" }) {
      if (element === "numFmts" || element === "cellXfs") section = element;
      if (element === "numFmt" && section === "numFmts") codes.set(+numFmtId, formatCode.slice(0, CODE_CHARACTERS_MAX));
      if (element === "xf" && section === "cellXfs") ids.push(+numFmtId);
      if (codes.size + ids.length > CELL_FORMATS_MAX)
        throw new SetoffError(`it has over ${CELL_FORMATS_MAX} formats`, { code: "limit_exceeded" });
    },
    close(element) {
      if (element === section) section = "";
    },
  });
  return ids.map((id) => numberFormat(codes.get(id) ?? builtInCode(id), countsFrom1904));
}

function builtInCode(id: number): string {
  if (BUILT_IN_DATES.some(([low, high]) => id >= low && id <= high)) return "d";
  return BUILT_IN_CENTS.includes(id) ? "#.00" : BUILT_IN_WHOLE.includes(id) ? "#" : "";
}

/** What matters here of a format code such as `#,##0.00 [$€-410]`, by its section for positive numbers. */
export function numberFormat(code: string, countsFrom1904: boolean): NumberFormat {
  let symbols = "";
  let literal = "";
  let shown = "";
  for (const [, quotedText, escaped, currency, character] of code.matchAll(TOKEN)) {
    if (character === ";") break;
    const isSymbol = character !== undefined && !/[\p{Sc} ]/u.test(character);
    const text = quotedText ?? escaped ?? currency ?? character ?? "";
    if (isSymbol) symbols += text;
    else literal += text;
    shown += isSymbol && text === "0" ? "\0" : text;
  }
  // As in `[$$-409]` or `[$kr-sv-SE]`.
  const [, locale = ""] = /\[\$[^\]-]+-(?:[a-z]+-)*0*(\w+)\]/i.exec(code) ?? [];
  return {
    isDate: /[dmyhs]/i.test(symbols),
    countsFrom1904,
    idPattern: /^[0/-]*0$/.test(symbols) ? shown.split("\0") : null,
    currencySign: currencySign(literal.replace(/[\s()-]/g, "")),
    localCurrency: CURRENCY_OF_LOCALE.get(locale.toUpperCase()) ?? null,
    decimals:
      /^[(+-]*[#,0]*[#0](?:\.(0+))?\)?$/
        .exec(symbols)
        ?.slice(1)
        .map((zeros = "") => zeros.length)[0] ?? null,
  };
}

/** The format of a number, from how it is shown: 1469.1264 as `1.469,13 €` has two decimals and a euro sign. */
export function formatOfShown(literal: string, shown: string, currency: string | undefined): NumberFormat {
  const digits = shown.replace(/\D/g, "");
  const sign = currencySign(shown.replace(/[\d\s.,'’()−-]/g, ""));
  const isShownWith = (decimals: number): boolean =>
    Number(roundedAsShown(literal, decimals).replace(/\D/g, "")) === Number(digits);
  const isCode = shown !== literal && /^\d+$/.test(literal) && isShownWith(0) && !/\d[.,'’\s]\d/.test(shown);
  return {
    isDate: false,
    countsFrom1904: false,
    idPattern: isCode && digits !== "" ? shown.split(/\d/) : null,
    currencySign: sign ?? currencySign(currency ?? ""),
    localCurrency: currency ?? null,
    decimals: SHOWN_DECIMALS.find(isShownWith) ?? null,
  };
}
