import type { FrontierPoint } from "../../domain/frontier.js";
import { DEFAULT_INCLUSIONS } from "../../domain/frontier.js";
import type { Progress } from "../../domain/progress.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import type { Debts } from "../../engine/pose-problem.js";
import { DEFAULT_STRATEGY } from "../../engine/solve-options.js";
import { traceFrontier } from "../../engine/trace-frontier.js";

/**
 * A quick frontier. It has a point at the proposal's goal, or the line between two others could show the proposal
 * below the bound.
 */
export async function frontierAround(
  proposal: StoredProposal,
  { network, limits, cash }: Omit<Debts, "currency">,
  threads: number | null,
  progress: Progress,
): Promise<FrontierPoint[]> {
  const { currency, total, seed, partial, goal, goalReached, inclusion } = proposal;
  if (total === 0n) return [];
  const own = "inclusion" in goal && goalReached ? goal.inclusion : roundedDown(inclusion);
  const options = { strategies: [DEFAULT_STRATEGY], seed, threads, partial, quick: true };
  // Where credit limits stopped the proposal, no higher goal is worth a search.
  const steps =
    goalReached || "budget" in goal
      ? DEFAULT_INCLUSIONS
      : DEFAULT_INCLUSIONS.map((step) => roundedDown(step * inclusion));
  const inclusions = [...new Set([...steps, own])];
  const points = await traceFrontier({ currency, network, limits, cash }, inclusions, options, { progress });
  return points.map((point) => (point.goal === own ? betterOf(point, proposal) : point));
}

/** The proposal had more effort than the quick search, so its financing and its bound may each be the better. */
function betterOf(point: FrontierPoint, proposal: StoredProposal): FrontierPoint {
  const { inclusion, settlement, financing, amplification } =
    point.goalReached && point.financing < proposal.financing ? point : proposal;
  const provesMore = "inclusion" in proposal.goal && proposal.goalReached && proposal.bound > point.financingBound;
  const financingBound = provesMore ? proposal.bound : point.financingBound;
  const gap = financing === 0n ? 0 : Number(financing - financingBound) / Number(financing);
  return { ...point, goalReached: true, inclusion, settlement, financing, amplification, financingBound, gap };
}

function roundedDown(inclusion: number): number {
  return Math.floor(inclusion * 1e4) / 1e4;
}
