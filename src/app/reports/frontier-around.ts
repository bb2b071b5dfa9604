import { DEFAULT_INCLUSIONS, type FrontierPoint, INVISIBLE_GAP } from "../../domain/frontier.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Debts } from "../../engine/pose-problem.js";
import { DEFAULT_STRATEGY } from "../../engine/solve-options.js";
import type { Observers } from "../../engine/threads/run-solver.js";
import { traceFrontier } from "../../engine/trace-frontier.js";
import { gapBetween } from "../../engine/verifier/verify.js";

/**
 * A quick frontier. It has a point at the proposal's goal, or the line between two others could show the proposal
 * below the bound.
 */
export async function frontierAround(
  proposal: StoredProposal,
  { network, limits, cash }: Omit<Debts, "currency">,
  threads: number | null,
  observers: Observers,
): Promise<FrontierPoint[]> {
  const { currency, total, seed, partial, goal, goalReached, inclusion } = proposal;
  if (total === 0n) return [];
  const own = "inclusion" in goal && goalReached ? goal.inclusion : roundedDown(inclusion);
  const options = { strategies: [DEFAULT_STRATEGY], seed, threads, partial, quick: true };
  // Where credit limits stopped the proposal, no higher goal is worth a search.
  const steps =
    goalReached || !("inclusion" in goal)
      ? DEFAULT_INCLUSIONS
      : DEFAULT_INCLUSIONS.map((step) => roundedDown(step * inclusion));
  const provesOwn = "inclusion" in goal && goalReached;
  const isSearched = !provesOwn || proposal.gap > INVISIBLE_GAP;
  const inclusions = [...steps.filter((step) => step !== own), ...(isSearched ? [own] : [])];
  const points = await traceFrontier({ currency, network, limits, cash }, [...new Set(inclusions)], options, observers);
  const searched = points.find((point) => point.goal === own);
  const ownPoint = pointAt(own, proposal, provesOwn ? proposal.bound : 0n, searched);
  return [...points.filter((point) => point !== searched), ownPoint].sort((left, right) => left.goal - right.goal);
}

/** The proposal had more effort than the quick search, so its financing and its bound may each be the better. */
function pointAt(goal: number, proposal: StoredProposal, proven: bigint, searched?: FrontierPoint): FrontierPoint {
  const { inclusion, settlement, financing, amplification } =
    searched?.goalReached && searched.financing < proposal.financing ? searched : proposal;
  const financingBound = searched && searched.financingBound > proven ? searched.financingBound : proven;
  const gap = gapBetween(financingBound, financing);
  const figures = { inclusion, settlement, financing, amplification, financingBound, gap };
  return { strategy: DEFAULT_STRATEGY, goal, goalReached: true, ...figures };
}

function roundedDown(inclusion: number): number {
  return Math.floor(inclusion * 1e4) / 1e4;
}
