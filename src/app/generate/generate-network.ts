import type { Network } from "../../domain/network.js";
import { Random } from "../../solver/random.js";
import { drawPartners } from "./draw-partners.js";

export interface NetworkRecipe {
  readonly invoices: number;
  readonly seed: number;
}

const INVOICES_PER_COMPANY = 4.1;
const INVOICES_PER_RELATIONSHIP_MAX = 80;
const REPEAT_TAIL = 1.7;
/** Log-normal amounts with the mean of the paper's Table 1, about 1,177.00. */
const MEDIAN_AMOUNT_MINOR = 39_000;
const SPREAD_BETWEEN_RELATIONSHIPS = 1.3;
const SPREAD_WITHIN_RELATIONSHIP = 0.72;
export const AMOUNT_MINOR_MIN = 100;

/**
 * A made-up trade network: the same for the same recipe, and of the same shape at any size. Two companies that trade
 * tend to do so again, for like amounts. Companies are numbered by first appearance, as in a network read from a file.
 */
export function generateNetwork({ invoices, seed }: NetworkRecipe): Network {
  const random = new Random(seed);
  const repeats = drawRepeats(invoices, random);
  const { buyers, sellers } = drawPartners(repeats.length, Math.round(invoices / INVOICES_PER_COMPANY), random);
  const debtor = new Int32Array(invoices);
  const creditor = new Int32Array(invoices);
  const amount = new Float64Array(invoices);
  const numbers = new Map<number, number>();
  const numberOf = (company: number): number => {
    if (!numbers.has(company)) numbers.set(company, numbers.size);
    return numbers.get(company) as number;
  };
  let invoice = 0;
  for (const [relationship, count] of repeats.entries()) {
    debtor.fill(numberOf(buyers[relationship]), invoice, invoice + count);
    creditor.fill(numberOf(sellers[relationship]), invoice, invoice + count);
    const typical = MEDIAN_AMOUNT_MINOR * logNormal(SPREAD_BETWEEN_RELATIONSHIPS, random);
    for (const end = invoice + count; invoice < end; invoice++) {
      amount[invoice] = Math.max(AMOUNT_MINOR_MIN, Math.round(typical * logNormal(SPREAD_WITHIN_RELATIONSHIP, random)));
    }
  }
  return { companyCount: numbers.size, debtor, creditor, amount };
}

/** Shares the invoices out among trading relationships: most have one, a few have dozens. */
function drawRepeats(invoices: number, random: Random): number[] {
  const repeats: number[] = [];
  for (let left = invoices; left > 0; left -= repeats[repeats.length - 1]) {
    const count = Math.floor((1 - random.next()) ** (-1 / REPEAT_TAIL));
    repeats.push(Math.min(count, INVOICES_PER_RELATIONSHIP_MAX, Math.ceil(invoices / 20), left));
  }
  return repeats;
}

export function logNormal(spread: number, random: Random): number {
  const normal = Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  return Math.exp(spread * normal);
}
