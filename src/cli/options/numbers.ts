import { InvalidArgumentError } from "commander";
import type { NumberRange } from "../../domain/number-range.js";
import { SHARE_RANGE, wholeRange } from "../../domain/number-range.js";

const NUMBER = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A parser for an option that takes a number; `range` finishes the sentence "Expected a number ...". */
export function numberWhere(accepts: (value: number) => boolean, range: string): (text: string) => number {
  return (text) => {
    const value = NUMBER.test(text) ? Number(text) : Number.NaN;
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Expected a number ${range}.`);
    return value;
  };
}

export function numberIn({ accepts, range }: NumberRange): (text: string) => number {
  return numberWhere(accepts, range);
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return numberIn(wholeRange(least, most));
}

/** As `numberIn`, for a share, which may also be written as a percentage. */
export function shareIn(range: NumberRange): (text: string) => number {
  // The exponent moves the point exactly, where a division by 100 would round.
  return (text) => numberIn(range)(text.replace(/\s*%$/, "e-2"));
}

export const parseShare = shareIn(SHARE_RANGE);
