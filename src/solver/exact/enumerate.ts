import { Configuration } from "../configuration.js";
import { isBetter } from "../moves/incumbent.js";
import type { Problem } from "../problem.js";

export const ENUMERATED_INVOICES_MAX = 20;

/** The optimum of a tiny network, by visiting every configuration in Gray-code order: one flip from each to the next. */
export function enumerate(problem: Problem): Configuration {
  const { network, limits, target } = problem;
  const walker = new Configuration(problem);
  const best = new Configuration(problem);
  const isOverLimit = (company: number): number => +(limits !== null && -walker.position[company] > limits[company]);
  let overLimit = 0;
  for (let step = 1; step < 2 ** network.amount.length; step++) {
    const invoice = 31 - Math.clz32(step & -step);
    overLimit -= isOverLimit(network.debtor[invoice]) + isOverLimit(network.creditor[invoice]);
    walker.flip(invoice);
    overLimit += isOverLimit(network.debtor[invoice]) + isOverLimit(network.creditor[invoice]);
    if (overLimit === 0 && isBetter(target, walker, best)) best.assign(walker.selected);
  }
  return best;
}
