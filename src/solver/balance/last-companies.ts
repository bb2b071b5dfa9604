import { otherCompany, receiptsOf } from "../adjacency.js";
import type { Leanings } from "./leanings.js";
import { SubsetSums } from "./subset-sums.js";
import type { Turn } from "./turns.js";

/** Each company's sums are asked for very often, so this many of its invoices go into a table. */
const TABLED_MAX = 17;
/** The sums that one search may look up: about a second of work. */
const WORK_MAX = 2e7;
/** What trying one subset costs, beside looking one sum up. */
const WORK_PER_SUBSET = 8;
/** Fewer subsets than this are sooner tried than ranked. */
const RANKED_FROM = 8;

/** The small change of one of the last companies. An amount is what the invoice adds to that company's position. */
interface Purse {
  readonly amounts: number[];
  /** The other company of each invoice, by its place among the last. */
  readonly others: number[];
  readonly sums: SubsetSums;
}

/**
 * Balances the last companies to the cent. The very last have too few invoices to make just any sum. So it backtracks,
 * and each other way of balancing an earlier company gives them another chance. Gives null if it succeeds. Otherwise it
 * blames the company that it could not get past, or none if it only ran out of work.
 */
export function balanceTogether(leanings: Leanings, turns: readonly Turn[]): number[] | null {
  const { network } = leanings;
  for (const { change } of turns) leanings.decideAll(change, 0);
  const companies = turns.map(({ company }) => company);
  const purses = turns.map(({ company, change }): Purse => {
    const amounts = receiptsOf(network, company, change);
    const others = change.map((invoice) => companies.indexOf(otherCompany(network, invoice, company)));
    return { amounts, others, sums: new SubsetSums(amounts, Math.min(change.length, TABLED_MAX)) };
  });
  const lacks = Float64Array.from(companies, (company) => leanings.lackOf(company));
  const pass = ({ amounts, others }: Purse, subset: number, sign: number): void => {
    for (let rest = subset; rest !== 0; rest &= rest - 1) {
      const item = 31 - Math.clz32(rest & -rest);
      lacks[others[item]] += sign * amounts[item];
    }
  };
  const outlooks = purses.map((_, place) => outlookOf(purses, place + 1));
  const chosen: number[] = [];
  let work = 0;
  const likeliestFirst = (place: number, subsets: number[]): number[] => {
    const ranked = subsets.map((subset) => {
      pass(purses[place], subset, 1);
      const strain = outlooks[place](lacks);
      pass(purses[place], subset, -1);
      return { subset, strain };
    });
    return ranked.sort((left, right) => left.strain - right.strain).map(({ subset }) => subset);
  };
  const searchFrom = (place: number): boolean => {
    if (place === purses.length) return true;
    const purse = purses[place];
    const subsets = purse.sums.matches(lacks[place]);
    work += purse.sums.lookUps + WORK_PER_SUBSET * subsets.length;
    for (const subset of subsets.length < RANKED_FROM ? subsets : likeliestFirst(place, subsets)) {
      chosen[place] = subset;
      pass(purse, subset, 1);
      if (searchFrom(place + 1)) return true;
      pass(purse, subset, -1);
      if (work > WORK_MAX) break;
    }
    return false;
  };
  if (!searchFrom(0)) return work > WORK_MAX ? [] : [companies[chosen.length]];
  for (const [place, { change }] of turns.entries()) leanings.decideAll(change, chosen[place]);
  return null;
}

/** Measures how far the companies from this place on are from the sums that their invoices make in the most ways. */
function outlookOf(purses: readonly Purse[], from: number): (lacks: Float64Array) => number {
  const [middle, spread] = [new Float64Array(purses.length), new Float64Array(purses.length).fill(1)];
  for (let place = from; place < purses.length; place++) {
    purses[place].amounts.forEach((amount, item) => {
      const other = purses[place].others[item];
      middle[place] += amount / 2;
      middle[other] -= amount / 2;
      spread[place] += amount ** 2;
      spread[other] += amount ** 2;
    });
  }
  return (lacks) => {
    let strain = 0;
    for (let place = from; place < lacks.length; place++) strain += (lacks[place] - middle[place]) ** 2 / spread[place];
    return strain;
  };
}
