import { SetoffError } from "../../../domain/errors.js";
import type { NumberFormat } from "../grid.js";
import { CELL_FORMATS_MAX } from "../limits.js";
import { currencySign } from "../values/currency-sign.js";
import type { Parts } from "./parts.js";

/** The ranges of format ids that ECMA-376 reserves for dates and times, East Asian ones included. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];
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
  const builtIn = (id: number): string => (BUILT_IN_DATES.some(([low, high]) => id >= low && id <= high) ? "d" : "");
  return ids.map((id) => numberFormat(codes.get(id) ?? builtIn(id), countsFrom1904));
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
  return {
    isDate: /[dmyhs]/i.test(symbols),
    countsFrom1904,
    idPattern: /^[0/-]*0$/.test(symbols) ? shown.split("\0") : null,
    currencySign: currencySign(literal.replace(/[\s()-]/g, "")),
  };
}
