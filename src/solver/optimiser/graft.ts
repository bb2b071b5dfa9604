import { type Core, NO_TWIN } from "../companies/core.js";
import type { Configuration } from "../configuration.js";
import { flipIfWorthIt } from "./trade-off.js";

/**
 * Takes from another selection whatever it does better. Where the two differ falls into groups of invoices that share
 * no deciding company, so each group can be judged alone, and the result is at least as good as either.
 */
export function graft(configuration: Configuration, donor: Uint8Array, core: Core, reward: number): void {
  const { start, invoice, twin, node: nodeOf } = core;
  const { selected } = configuration;
  const seen = new Uint8Array(start.length - 1);
  for (let root = 0; root < seen.length; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    const nodes = [root];
    const group: number[] = [];
    for (const node of nodes) {
      for (let item = start[node]; item < start[node + 1]; item++) {
        if (selected[invoice[item]] === donor[invoice[item]]) continue;
        if (twin[item] < item) group.push(invoice[item]);
        if (twin[item] === NO_TWIN || seen[nodeOf[twin[item]]]) continue;
        seen[nodeOf[twin[item]]] = 1;
        nodes.push(nodeOf[twin[item]]);
      }
    }
    if (group.length > 0) flipIfWorthIt(configuration, group, reward);
  }
}
