import type { Candidates } from "../../domain/candidates.js";
import type { Network } from "../../domain/network.js";

/** Lists of links, which are indices into the graph's two-invoice paths, stored flat. */
export interface LinkLists {
  readonly start: Int32Array;
  readonly links: Int32Array;
}

export interface PathLinks {
  /** By the company in the middle. */
  readonly through: LinkLists;
  /** By the incoming invoice: the ways forward from it. */
  readonly after: LinkLists;
  /** By the outgoing invoice: the ways backward from it. */
  readonly before: LinkLists;
}

export function indexLinks(network: Network, { incoming, outgoing }: Candidates["paths"]): PathLinks {
  const middle = incoming.map((invoice) => network.creditor[invoice]);
  return {
    through: listBy(middle, network.companyCount),
    after: listBy(incoming, network.amount.length),
    before: listBy(outgoing, network.amount.length),
  };
}

function listBy(keys: Int32Array, keyCount: number): LinkLists {
  // Each count is turned into its list's end, and filling backwards leaves it at the list's start.
  const start = new Int32Array(keyCount + 1);
  for (let link = 0; link < keys.length; link++) start[keys[link]]++;
  for (let key = 1; key <= keyCount; key++) start[key] += start[key - 1];
  const links = new Int32Array(keys.length);
  for (let link = keys.length - 1; link >= 0; link--) links[--start[keys[link]]] = link;
  return { start, links };
}
