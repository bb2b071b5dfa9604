/** The numbers that a setting takes. */
export interface NumberRange {
  accepts(value: number): boolean;
  /** Finishes the sentence "Expected a number ...". */
  readonly range: string;
}

export function wholeRange(least: number, most: number): NumberRange {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return { accepts, range: `with no decimals, from ${least} to ${most}` };
}

export const SHARE_RANGE: NumberRange = {
  accepts: (share) => share >= 0 && share <= 1,
  range: "from 0 to 1, such as 0.35, or a percentage such as 35%",
};
