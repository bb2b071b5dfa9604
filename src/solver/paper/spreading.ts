import { adjacencyOf } from "../adjacency.js";
import type { Configuration } from "../configuration.js";
import { canAfford, hasSettledEnough } from "../moves/guards.js";
import { NO_INVOICE } from "../moves/invoice-draw.js";

/** Spreading hands a position on to a neighbour, who may spread it in the next pass. */
const PASSES_MAX = 8;

/**
 * Section 3.1: a company in surplus pays more of its invoices, and one in deficit collects more. With `share` (φ) 0
 * that is spreading max, which never raises the financing; above 0 it is spreading financing.
 */
export function spread(configuration: Configuration, share: number, shouldStop: () => boolean): void {
  for (let pass = 0; pass < PASSES_MAX && !shouldStop(); pass++) {
    const before = configuration.settlement;
    for (let company = 0; company < configuration.network.companyCount; company++) {
      if (configuration.position[company] !== 0) spreadFrom(configuration, company, share);
    }
    if (configuration.settlement === before) return;
  }
}

/** Settles the invoice nearest to what is left of the position, again and again, in one walk down the amounts. */
function spreadFrom(configuration: Configuration, company: number, share: number): void {
  const { network, position, selected } = configuration;
  const { amount } = network;
  const sign = Math.sign(position[company]);
  const { start, invoices } = adjacencyOf(network)[sign > 0 ? "outgoing" : "incoming"];
  let above = NO_INVOICE;
  const aboveFits = (room: number): boolean =>
    above !== NO_INVOICE && amount[above] <= room * (1 + share) && canAfford(configuration, above);
  for (let place = start[company + 1] - 1; place >= start[company]; place--) {
    const invoice = invoices[place];
    const room = sign * position[company];
    if (room === 0 || hasSettledEnough(configuration)) return;
    if (selected[invoice]) continue;
    if (amount[invoice] > room) above = invoice;
    else if (aboveFits(room) && amount[above] - room < room - amount[invoice]) break;
    else if (canAfford(configuration, invoice)) configuration.flip(invoice);
  }
  if (!hasSettledEnough(configuration) && aboveFits(sign * position[company])) configuration.flip(above);
}
