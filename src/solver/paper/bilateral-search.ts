import type { PaperSettings } from "../../domain/paper-settings.js";

/** Twenty invoices cannot use this up, so the search is exact at the paper's n_max. */
const STEPS_PER_SIDE_MAX = 2 ** 21;

/** What one company of a pair owes the other. */
export interface OneWayDebts {
  /** Largest first. */
  readonly invoices: readonly number[];
  /** How much more than it receives the company can pay before the financing rises. */
  readonly slack: number;
}

interface Subset {
  readonly sum: number;
  readonly invoices: readonly number[];
}

type SubsetSearch = (cap: number) => Subset;

/** The largest bilateral settlement whose amplification is at least α_min (appendix A.1 to A.3); empty when none is. */
export function bestBilateral(
  amount: Float64Array,
  one: OneWayDebts,
  other: OneWayDebts,
  settings: PaperSettings,
): number[] {
  let best: Subset[] = [];
  const sumOf = (subsets: Subset[]): number => subsets.reduce((sum, subset) => sum + subset.sum, 0);
  for (const searches of limitedSearches(amount, one.invoices, other.invoices, settings)) {
    const found = balance(searches, [one.slack, other.slack], settings.bilateralMinAmplification);
    if (sumOf(found) > sumOf(best)) best = found;
  }
  return best.flatMap((subset) => subset.invoices);
}

/** One search for each side, limited in the chosen way; "few" has such a couple for each way of sharing out n_min. */
function limitedSearches(
  amount: Float64Array,
  one: readonly number[],
  other: readonly number[],
  { bilateralMaxInvoices: most, bilateralFewInvoices: few, bilateralLimit }: PaperSettings,
): SubsetSearch[][] {
  if (one.length + other.length > most && bilateralLimit === "few") {
    return Array.from({ length: few - 1 }, (_, index) => [
      subsetSearch(amount, one, index + 1),
      subsetSearch(amount, other, few - index - 1),
    ]);
  }
  // Each side keeps its largest invoice, or a busy side would crowd the other out.
  let [ofOne, ofOther] = [1, 1];
  while (ofOne + ofOther < Math.min(most, one.length + other.length)) {
    if (ofOther === other.length || (ofOne < one.length && amount[one[ofOne]] >= amount[other[ofOther]])) ofOne++;
    else ofOther++;
  }
  return [[subsetSearch(amount, one.slice(0, ofOne), ofOne), subsetSearch(amount, other.slice(0, ofOther), ofOther)]];
}

/**
 * The paper tries every couple of subsets. But α ≥ α_min only caps each side's sum by a rising function of the other's,
 * so cutting the side that is too large down to its cap, in turn, ends on the same optimum.
 */
function balance(searches: SubsetSearch[], slacks: number[], minAmplification: number): Subset[] {
  const subsets = searches.map((search) => search(Number.POSITIVE_INFINITY));
  const capOf = (side: number): number =>
    Math.floor(
      ((minAmplification + 1) * subsets[1 - side].sum + minAmplification * slacks[side]) / (minAmplification - 1),
    );
  while (subsets[0].sum > 0 && subsets[1].sum > 0) {
    const side = subsets[0].sum > capOf(0) ? 0 : 1;
    if (subsets[side].sum <= capOf(side)) return subsets;
    subsets[side] = searches[side](capOf(side));
  }
  return [];
}

/** Branch and bound for the largest sum within a cap, of at most `countMax` of the invoices. */
function subsetSearch(amount: Float64Array, invoices: readonly number[], countMax: number): SubsetSearch {
  const sumBefore = [0];
  for (const invoice of invoices) sumBefore.push(sumBefore[sumBefore.length - 1] + amount[invoice]);
  let stepsLeft = STEPS_PER_SIDE_MAX;
  return (cap) => {
    let best: Subset = { sum: 0, invoices: [] };
    const chosen: number[] = [];
    const extend = (from: number, sum: number): void => {
      if (sum > best.sum) best = { sum, invoices: [...chosen] };
      for (let place = from; place < invoices.length && best.sum < cap && stepsLeft-- > 0; place++) {
        const end = Math.min(invoices.length, place + countMax - chosen.length);
        if (sum + (sumBefore[end] - sumBefore[place]) <= best.sum) return;
        const added = amount[invoices[place]];
        if (sum + added > cap || (place > from && added === amount[invoices[place - 1]])) continue;
        chosen.push(invoices[place]);
        extend(place + 1, sum + added);
        chosen.pop();
      }
    };
    extend(0, 0);
    return best;
  };
}
