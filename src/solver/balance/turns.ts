import type { Network } from "../../domain/network.js";
import { invoicesAt, otherCompany } from "../adjacency.js";
import { SUBSET_ITEMS_MAX } from "./subset-sums.js";

/** A company's turn to be balanced. It may use only its invoices with companies whose turn is still to come. */
export interface Turn {
  readonly company: number;
  /** Its small change: the smallest of those invoices, from which it makes up the last cents. Both lists rise. */
  readonly change: readonly number[];
  readonly large: readonly number[];
  /** Its small change makes a likely sum in 2 to this power ways. Below 0, most sums cannot be made. */
  readonly spareBits: number;
}

export interface TurnRules {
  /** Companies that take no part. */
  readonly barred: ReadonlySet<number>;
  /** What every company but the last ones must have to spare. */
  readonly spareBitsMin: number;
}

const TURNS = {
  /** The last companies have few invoices left, so this many may lack bits. Up to twice as many are searched together. */
  lastCount: 10,
  /** They are not worth the search if their chance at one try is below one in 2 to this power. */
  missingBitsMax: 20,
  /** The bits that those searched together should have to spare between them. */
  searchBits: 16,
  /** How many companies are tried as the very last one. */
  endsTried: 16,
  /** With this many bits to spare a company seldom fails, and with that many it needs no more small change. */
  safeBits: 3,
  ampleBits: 5,
  /** A company with fewer invoices than this has next to no chance, and is not looked at. */
  invoicesMin: 12,
};

/** The companies that can be balanced to the cent, in their order; none if the last ones could not be. */
export function turnsOf(network: Network, { barred, spareBitsMin }: TurnRules): Turn[] {
  const dealings = new Map<number, number[]>();
  for (let company = 0; company < network.companyCount; company++) {
    const invoices = invoicesAt(network, company);
    if (invoices.length >= TURNS.invoicesMin && !barred.has(company)) dealings.set(company, invoices);
  }
  const unit = network.amount.reduce(greatestDivisor, 0);
  const backward = (end: number, count: number): Turn[] =>
    turnsBackFrom(end, count, { network, dealings, unit, spareBitsMin });
  const [best] = inBusiestPairs(network, dealings)
    .slice(0, TURNS.endsTried)
    .map((end) => ({
      end,
      missing: backward(end, TURNS.lastCount).reduce((sum, turn) => sum + Math.max(0, -turn.spareBits), 0),
    }))
    .sort((left, right) => left.missing - right.missing);
  return best && best.missing <= TURNS.missingBitsMax ? backward(best.end, Infinity).reverse() : [];
}

/**
 * Where the turns begin that are searched together: at the very last, if none before it is likely to fail, and otherwise
 * early enough to give the search many ways to try.
 */
export function firstOfLast(turns: readonly Turn[]): number {
  let first = turns.length - 1;
  if (turns.slice(-TURNS.lastCount, -1).every(({ spareBits }) => spareBits >= TURNS.safeBits)) return first;
  const earliest = Math.max(0, turns.length - 2 * TURNS.lastCount);
  for (let bits = 0; first > earliest && bits < TURNS.searchBits; ) bits += turns[--first].spareBits;
  return first;
}

interface TurnSource extends Pick<TurnRules, "spareBitsMin"> {
  readonly network: Network;
  /** The invoices of each company that may take part. */
  readonly dealings: ReadonlyMap<number, readonly number[]>;
  /** What all amounts are multiples of. */
  readonly unit: number;
}

/** Last turn first: each next company is the one that has the most invoices with those already chosen. */
function turnsBackFrom(end: number, count: number, { network, dealings, unit, spareBitsMin }: TurnSource): Turn[] {
  const waiting = new Map(Array.from(dealings.keys(), (company) => [company, [] as number[]]));
  /** The companies that have gained an invoice since they were last looked at. */
  const candidates = new Map([[end, [] as number[]]]);
  const turns: Turn[] = [];
  while (turns.length < count && candidates.size > 0) {
    let [company, invoices] = [end, [] as number[]];
    for (const [other, theirs] of candidates)
      if (theirs.length > invoices.length) [company, invoices] = [other, theirs];
    candidates.delete(company);
    const turn = turnOf(company, invoices, network, unit);
    if (turns.length >= TURNS.lastCount && turn.spareBits < spareBitsMin) continue;
    turns.push(turn);
    waiting.delete(company);
    for (const invoice of dealings.get(company) ?? []) {
      const other = otherCompany(network, invoice, company);
      const theirs = waiting.get(other);
      if (theirs && (theirs.push(invoice) >= TURNS.invoicesMin || turns.length < TURNS.lastCount))
        candidates.set(other, theirs);
    }
  }
  return turns;
}

/** Twenty-four amounts of about 100.00 have 2^24 subsets, whose sums spread over about 2^16 cents: 8 bits to spare. */
function turnOf(company: number, unsorted: readonly number[], { amount }: Network, unit: number): Turn {
  const invoices = unsorted.toSorted((left, right) => amount[left] - amount[right]);
  let best = { count: 0, spareBits: invoices.length === 0 ? 0 : -Infinity };
  let squares = 0;
  for (
    let count = 1;
    count <= Math.min(invoices.length, SUBSET_ITEMS_MAX) && best.spareBits < TURNS.ampleBits;
    count++
  ) {
    squares += (amount[invoices[count - 1]] / unit) ** 2;
    const spareBits = count - Math.log2(Math.sqrt((Math.PI / 2) * squares));
    if (spareBits > best.spareBits) best = { count, spareBits };
  }
  return {
    company,
    change: invoices.slice(0, best.count),
    large: invoices.slice(best.count),
    spareBits: best.spareBits,
  };
}

/** The companies, by the most invoices that each has with any one other. */
function inBusiestPairs(network: Network, dealings: TurnSource["dealings"]): number[] {
  const [shared, most] = [new Int32Array(network.companyCount), new Int32Array(network.companyCount)];
  for (const [company, invoices] of dealings) {
    const others = invoices.map((invoice) => otherCompany(network, invoice, company));
    for (const other of others) if (dealings.has(other)) most[company] = Math.max(most[company], ++shared[other]);
    for (const other of others) shared[other] = 0;
  }
  return [...dealings.keys()].sort((left, right) => most[right] - most[left]);
}

function greatestDivisor(one: number, other: number): number {
  return other === 0 ? one : greatestDivisor(other, one % other);
}
