import { adjacencyOf, firstAtLeast } from "../adjacency.js";
import type { Configuration } from "../configuration.js";
import { NO_INVOICE } from "../moves/invoice-draw.js";
import type { Preference } from "./preference.js";

/** How many invoices on each side of an amount are tried as the one to give up. */
const NEIGHBOURS = 6;

/** How much financing a unit of settlement, and a unit of the preference, are worth. */
export interface WorthInFinancing {
  readonly settlement: number;
  readonly preference: number;
}

/**
 * Settles a preferred invoice where that pays at these rates, alone or in place of one of like amount at its debtor or
 * its creditor. Keeps the credit limits but not the goal, and gives the estimated cost in financing.
 */
export function exchange(
  configuration: Configuration,
  preference: Preference,
  rates: WorthInFinancing,
  invoice: number,
): number {
  const { network, selected } = configuration;
  const costOf = (flipped: number): number =>
    configuration.financingChange(flipped) - rates.settlement * configuration.settlementChange(flipped);
  const gain = preference.gainOf(invoice);
  const cost = costOf(invoice);
  const fitsAlone = configuration.allowsFlip(invoice);
  let best = { dropped: NO_INVOICE, cost, profit: fitsAlone ? rates.preference * gain - cost : 0 };
  preference.flip(invoice);
  const { outgoing, incoming } = adjacencyOf(network);
  for (const lists of [outgoing, incoming]) {
    const company = lists === outgoing ? network.debtor[invoice] : network.creditor[invoice];
    const middle = firstAtLeast(lists, company, network.amount, network.amount[invoice]);
    const end = Math.min(lists.start[company + 1], middle + NEIGHBOURS + 1);
    for (let place = Math.max(lists.start[company], middle - NEIGHBOURS); place < end; place++) {
      const dropped = lists.invoices[place];
      if (!selected[dropped]) continue;
      const netGain = gain + preference.gainOf(dropped);
      const netCost = cost + costOf(dropped);
      const profit = rates.preference * netGain - netCost;
      if (netGain > 0 && profit > best.profit && keepsLimits(configuration, invoice, dropped)) {
        best = { dropped, cost: netCost, profit };
      }
    }
  }
  const second = best.profit > 0 ? best.dropped : invoice;
  if (second !== NO_INVOICE) preference.flip(second);
  return best.profit > 0 ? best.cost : 0;
}

/** Whether the limits hold once `dropped` follows `added`, which is already flipped. */
function keepsLimits(configuration: Configuration, added: number, dropped: number): boolean {
  const { problem, network, position } = configuration;
  if (!problem.limits) return true;
  const debtor = network.debtor[added];
  const regained = network.debtor[dropped] === debtor ? network.amount[dropped] : 0;
  return configuration.allowsFlip(dropped) && -(position[debtor] + regained) <= problem.limits[debtor];
}
