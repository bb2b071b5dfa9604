import { InvalidArgumentError } from "commander";

const NUMBER = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A parser for an option that takes a number; `range` finishes the sentence "Expected a number ...". */
export function numberWhere(accepts: (value: number) => boolean, range: string): (text: string) => number {
  return (text) => {
    const value = NUMBER.test(text) ? Number(text) : Number.NaN;
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Expected a number ${range}.`);
    return value;
  };
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return numberWhere(
    (value) => Number.isInteger(value) && value >= least && value <= most,
    `with no decimals, from ${least} to ${most}`,
  );
}

/** As `numberWhere`, for a share, which may also be written as a percentage. */
export function shareWhere(accepts: (value: number) => boolean, range: string): (text: string) => number {
  const parse = numberWhere(accepts, range);
  // The exponent moves the point exactly, where a division by 100 would round.
  return (text) => parse(text.replace(/\s*%$/, "e-2"));
}

export const parseShare = shareWhere((share) => share <= 1, "from 0 to 1, such as 0.35, or a percentage such as 35%");
