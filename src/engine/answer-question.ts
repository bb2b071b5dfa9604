import { encodeCertificate } from "../domain/certificate.js";
import { assert } from "../domain/errors.js";
import { budgetIn, NETTING_GOAL, requiredSettlement } from "../domain/goal.js";
import { formatAmount, parseSetting } from "../domain/money.js";
import { closenessOf } from "../domain/paper-settings.js";
import type { Answer, VerifiedProposal } from "../domain/proposal.js";
import type { Rates } from "../domain/rates.js";
import { findCandidates } from "../graph/memory/find-candidates.js";
import { type ClearingInput, clearNetwork } from "./clear-network.js";
import type { SolveOptions } from "./solve-options.js";
import type { Observers } from "./threads/run-solver.js";
import { verify } from "./verifier/verify.js";

/** A network, and the terms on which it is to be settled. */
export interface Posed extends Omit<ClearingInput, "candidates"> {
  /** Found in memory, unless the graph has given them. */
  readonly candidates?: ClearingInput["candidates"];
  /** With it, `cash` must cover all that each company owes. */
  readonly netting: boolean;
  readonly rates: Rates | null;
  /** The most that may be lent, whatever the goal. */
  readonly exposureRoom: bigint | null;
}

/** Nets everything, or searches for the goal within the cap on exposure. Either way the answer is verified. */
export async function answerQuestion(posed: Posed, options: SolveOptions, observers: Observers): Promise<Answer> {
  const { currency, network, netting, rates, exposureRoom } = posed;
  const terms = { netting, rates, exposureRoom: null };
  if (netting) return { ...netEverything(posed, options.seed), ...terms };
  if (!posed.candidates) observers.progress?.("finding candidates");
  const input = {
    ...posed,
    candidates: posed.candidates ?? findCandidates(network, closenessOf(options.paper, currency)),
  };
  if (exposureRoom === null) return { ...(await clearNetwork(input, options, observers)), ...terms };

  const { goal } = options;
  const budget = budgetIn(goal);
  if (budget === null || parseSetting("budget", budget, currency) <= exposureRoom) {
    const proposal = await clearNetwork(input, options, observers);
    if (proposal.financing <= exposureRoom) return { ...proposal, ...terms };
  }
  const cappedGoal = { ...("hurdle" in goal && goal), budget: formatAmount(exposureRoom, currency) };
  const capped = await clearNetwork(input, { ...options, goal: cappedGoal }, observers);
  const goalReached = !("inclusion" in goal) || capped.settlement >= requiredSettlement(capped.total, goal.inclusion);
  return { ...capped, ...terms, exposureRoom, goalReached };
}

function netEverything({ currency, network, cash }: Posed, seed: number): VerifiedProposal {
  const started = performance.now();
  // Nothing is lent, and a certificate that puts no price on anything proves as much.
  const certificate = encodeCertificate({
    reward: 1,
    penalty: 0,
    prices: new Int32Array(network.amount.length),
    cases: new Int32Array(network.companyCount),
    searchedBound: null,
  });
  const answer = { currency, goal: NETTING_GOAL, partial: false, settled: network.amount.slice(), certificate };
  const figures = verify({ ...answer, network, limits: null, cash });
  assert(figures.financing === 0n, "netting lends nothing");
  const seconds = (performance.now() - started) / 1000;
  return { ...answer, ...figures, strategy: "netting", seed, seconds, stages: [], preferenceCost: null };
}
