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
