import { adjacencyOf } from "../adjacency.js";
import { type Configuration, loanFor } from "../configuration.js";

/** Choosing well reads a company's whole list, which a hub at the end of a long cascade cannot do every time. */
const CAREFUL_VISITS_MAX = 32;

/**
 * Drops invoices until no company borrows more than its cap. A drop leaves a creditor poorer, who may have to drop in
 * turn; that ends, since nothing is added and the empty configuration is within any caps.
 */
export function shedTo(configuration: Configuration, caps: Float64Array): void {
  const { network, position } = configuration;
  const waiting = new Set<number>();
  for (let company = 0; company < network.companyCount; company++) {
    if (-position[company] > caps[company]) waiting.add(company);
  }
  const drop = (invoice: number): void => {
    configuration.flip(invoice);
    const creditor = network.creditor[invoice];
    if (-position[creditor] > caps[creditor]) waiting.add(creditor);
  };
  if (waiting.size === 0) return;
  const { start, invoices } = adjacencyOf(network).outgoing;
  const smallestLeft = start.slice();
  const visits = new Int32Array(network.companyCount);
  for (const company of waiting) {
    waiting.delete(company);
    if (visits[company]++ < CAREFUL_VISITS_MAX) shedCompany(configuration, company, caps, drop);
    while (-position[company] > caps[company] && smallestLeft[company] < start[company + 1]) {
      const invoice = invoices[smallestLeft[company]++];
      if (configuration.selected[invoice]) drop(invoice);
    }
  }
}

/** Cuts every loan in proportion until the budget holds. Crude, but it cannot fail, and it keeps the credit limits. */
export function shedToBudget(configuration: Configuration, budget: number): void {
  if (configuration.financing <= budget) return;
  const share = budget / configuration.financing;
  let left = budget;
  const caps = configuration.position.map((position) => {
    const cap = Math.min(left, Math.floor(loanFor(position) * share));
    left -= cap;
    return cap;
  });
  shedTo(configuration, caps);
}

/** Brings one company within its cap, sparing its creditors where it can. */
export function shedCompany(
  configuration: Configuration,
  company: number,
  caps: Float64Array,
  drop: Shedding["drop"],
): void {
  for (const harmlessOnly of [true, false]) shedPass(configuration, company, { caps, harmlessOnly, drop });
}

interface Shedding {
  readonly caps: Float64Array;
  /** Drop only what the creditor can do without. */
  readonly harmlessOnly: boolean;
  drop(invoice: number): void;
}

/** Largest first, drops each invoice that fits in the excess, or without which the smaller ones could not cover it. */
function shedPass(configuration: Configuration, company: number, { caps, harmlessOnly, drop }: Shedding): void {
  const { network, position, selected } = configuration;
  const { start, invoices } = adjacencyOf(network).outgoing;
  const excess = (): number => -position[company] - caps[company];
  const mayDrop = (invoice: number): boolean => {
    const creditor = network.creditor[invoice];
    return selected[invoice] === 1 && !(harmlessOnly && network.amount[invoice] - position[creditor] > caps[creditor]);
  };
  let smaller = 0;
  for (let place = start[company]; place < start[company + 1]; place++) {
    if (mayDrop(invoices[place])) smaller += network.amount[invoices[place]];
  }
  for (let place = start[company + 1] - 1; place >= start[company] && excess() > 0; place--) {
    const invoice = invoices[place];
    if (!mayDrop(invoice)) continue;
    smaller -= network.amount[invoice];
    if (network.amount[invoice] <= excess() || smaller < excess()) drop(invoice);
  }
}
