import type { Random } from "../../solver/random.js";

/** Companies that both buy and sell, and those that only sell; the rest only buy. */
const TRADER_SHARE = 0.205;
const SUPPLIER_SHARE = 0.15;
const TRADERS_SHARE_OF_PURCHASES = 0.54;
const TRADERS_SHARE_OF_SALES = 0.84;
/** How often a sale between two traders is answered by one the other way. */
const BILATERAL_SHARE = 0.06;
/** The company of rank r draws trade in proportion to r^-skew. */
const PURCHASE_SKEW = 0.68;
const SALE_SKEW = 0.76;
/** The largest companies are alike, so that a larger network has more hubs rather than larger ones. */
const HUB_SHARE = 1 / 2500;

interface Group {
  readonly first: number;
  readonly count: number;
}

/** The buyer and the seller of each trading relationship, with heavy-tailed numbers of partners. */
export function drawPartners(
  relationships: number,
  companies: number,
  random: Random,
): { buyers: Int32Array; sellers: Int32Array } {
  const traders = { first: 0, count: Math.max(2, Math.round(companies * TRADER_SHARE)) };
  const suppliers = { first: traders.count, count: Math.max(1, Math.round(companies * SUPPLIER_SHARE)) };
  const firstCustomer = traders.count + suppliers.count;
  const customers = { first: firstCustomer, count: Math.max(1, companies - firstCustomer) };
  const drawEnds = (others: Group, tradersShare: number, skew: number): Int32Array => {
    const ends = new Int32Array(relationships);
    const ofTraders = Math.round(relationships * tradersShare);
    fillFrom(ends.subarray(0, ofTraders), traders, skew, random);
    fillFrom(ends.subarray(ofTraders), others, skew, random);
    random.shuffle(ends);
    return ends;
  };
  const buyers = drawEnds(customers, TRADERS_SHARE_OF_PURCHASES, PURCHASE_SKEW);
  const sellers = drawEnds(suppliers, TRADERS_SHARE_OF_SALES, SALE_SKEW);
  for (let index = 0; index < relationships; index++) {
    if (buyers[index] === sellers[index]) sellers[index] = (sellers[index] + 1) % traders.count;
    const betweenTraders = buyers[index] < traders.count && sellers[index] < traders.count;
    if (betweenTraders && index + 1 < relationships && random.next() < BILATERAL_SHARE) {
      buyers[index + 1] = sellers[index];
      sellers[index + 1] = buyers[index];
      index++;
    }
  }
  return { buyers, sellers };
}

/** Every company of the group once, then companies drawn by size. */
function fillFrom(ends: Int32Array, { first, count }: Group, skew: number, random: Random): void {
  const [low, high] = [HUB_SHARE ** (1 - skew), (1 + HUB_SHARE) ** (1 - skew)];
  const drawRank = (): number => {
    const share = (low + random.next() * (high - low)) ** (1 / (1 - skew)) - HUB_SHARE;
    return Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  };
  for (let place = 0; place < ends.length; place++) ends[place] = first + (place < count ? place : drawRank());
}
