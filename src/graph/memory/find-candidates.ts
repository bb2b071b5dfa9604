import type { Candidates, Closeness } from "../../domain/candidates.js";
import type { Network } from "../../domain/network.js";
import { CandidateCollector } from "../candidate-collector.js";
import { findPairs } from "./find-pairs.js";
import { findPaths } from "./find-paths.js";

/** The candidates that the queries in cypher/ would return for this network. */
export function findCandidates(network: Network, closeness: Closeness): Candidates {
  const collector = new CandidateCollector(network.amount.length);
  findPairs(network, collector);
  findPaths(network, closeness, collector);
  return collector.finish();
}
