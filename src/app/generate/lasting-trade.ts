import { Random } from "../../solver/random.js";
import { AMOUNT_MINOR_MIN, generateNetwork, logNormal, type NetworkRecipe } from "./generate-network.js";

/** Companies are known by their index, and days count from the first. */
export interface DatedTrade {
  readonly debtor: number;
  readonly creditor: number;
  readonly amount: number;
  readonly issueDay: number;
  readonly dueDay: number;
}

export const MONTH_DAYS = 30;
export const TERM_DAYS = [30, 30, 60, 90];
const SPREAD_BETWEEN_REPEATS = 0.3;

/**
 * Trade over many days, in the order of issue. A generated network stands for a usual month, and every invoice repeats
 * one of that month's, for a like amount. So two companies go on trading all year, and always on the same term.
 */
export function* lastingTrade({ invoices, seed }: NetworkRecipe, days: number): Generator<DatedTrade> {
  const monthly = Math.ceil(invoices * Math.min(1, MONTH_DAYS / days));
  const { debtor, creditor, amount, companyCount } = generateNetwork({ invoices: monthly, seed });
  const random = new Random(seed + 1);
  const terms = new Map<number, number>();
  for (let invoice = 0; invoice < invoices; invoice++) {
    const usual = random.below(monthly);
    const pair = debtor[usual] * companyCount + creditor[usual];
    const term = terms.get(pair) ?? TERM_DAYS[random.below(TERM_DAYS.length)];
    terms.set(pair, term);
    const issueDay = Math.floor((invoice * days) / invoices);
    yield {
      debtor: debtor[usual],
      creditor: creditor[usual],
      amount: Math.max(AMOUNT_MINOR_MIN, Math.round(amount[usual] * logNormal(SPREAD_BETWEEN_REPEATS, random))),
      issueDay,
      dueDay: issueDay + term,
    };
  }
}
