import type { PaperSettings } from "../../domain/paper-settings.js";
import { type Configuration, loanFor } from "../configuration.js";
import { flipAll, hasSettledEnough, isAffordable } from "../moves/guards.js";
import { bestBilateral } from "./bilateral-search.js";
import { amplification, type StageContext } from "./stage.js";

/** Section 2.1: settles the best eligible combination of each two companies that owe each other. */
export function settleBilaterally(configuration: Configuration, context: StageContext): void {
  const { start, invoices } = context.candidates.pairs;
  const pairs = Array.from({ length: start.length - 1 }, (_, pair) => invoices.subarray(start[pair], start[pair + 1]));
  for (const pair of context.settings.bilateralOrdered ? bestFirst(configuration, pairs, context) : pairs) {
    if (hasSettledEnough(configuration) || context.shouldStop()) return;
    const chosen = bestOfPair(configuration, pair, context.settings);
    flipAll(configuration, chosen);
    if (!isAffordable(configuration, chosen)) flipAll(configuration, chosen);
  }
}

/** By the amplification of each pair's best settlement as things stand. Pairs with none come last: they may gain one. */
function bestFirst(configuration: Configuration, pairs: Int32Array[], context: StageContext): Int32Array[] {
  const qualityOf = (pair: Int32Array): number => {
    const { settlement, financing } = configuration;
    const chosen = bestOfPair(configuration, pair, context.settings);
    flipAll(configuration, chosen);
    const quality = amplification(configuration.settlement - settlement, configuration.financing - financing);
    flipAll(configuration, chosen);
    return quality;
  };
  return pairs
    .map((pair) => ({ pair, quality: context.shouldStop() ? 0 : qualityOf(pair) }))
    .sort((left, right) => right.quality - left.quality)
    .map(({ pair }) => pair);
}

function bestOfPair(
  { network, selected, position }: Configuration,
  pair: Int32Array,
  settings: PaperSettings,
): number[] {
  const { amount, debtor, creditor } = network;
  const open = [...pair].filter((invoice) => !selected[invoice]).sort((left, right) => amount[right] - amount[left]);
  const [one, other] = [debtor[pair[0]], creditor[pair[0]]].map((company, side, companies) => ({
    invoices: open.filter((invoice) => debtor[invoice] === company),
    // Paying is free out of a surplus, and so is paying off the other's loan with one's own.
    slack: settings.bilateralOrdered ? Math.max(0, position[company]) + loanFor(position[companies[1 - side]]) : 0,
  }));
  return one.invoices.length > 0 && other.invoices.length > 0 ? bestBilateral(amount, one, other, settings) : [];
}
