import { companyBound } from "../bounds/company-certificate.js";
import { Configuration } from "../configuration.js";
import type { StageLog } from "../stage-log.js";
import { agree } from "./agree.js";
import { type Branch, branchOnLump } from "./branches.js";
import { FOLLOWING, followChains } from "./follow-chains.js";
import { graft } from "./graft.js";
import { polish } from "./polish.js";
import { type Pricing, price } from "./price.js";
import type { Search } from "./search.js";
import { hasMetFloor, isPromising, meritOf, overshootOf, type Web } from "./web.js";

const NEGOTIATION = {
  /** The certificate's knapsacks go this many times deeper than the pricing's. */
  proofDepth: 8,
  /** A branch is priced again for this many rounds, in steps that shrink from the first to the last. */
  repricingRounds: 60,
  repricingSteps: { first: 0.08, last: 0.01 },
  /** Under a time limit, the share of the time left that each phase may take. What agreement leaves is for the polish and the chains. */
  timeShares: {
    ample: { pricing: 0.4, agreement: 0.9 },
    atLimits: { pricing: 0.25, agreement: 0.75 },
    scarce: { pricing: 0.2, agreement: 0.35 },
  },
  /** Chains follow above this gap, and above a smaller one under binding limits or scarce financing. */
  chainsFromGap: 0.035,
  tightChainsFromGap: 0.005,
  /** Once this share of the attempts have met the floor, leaner agreements gain more than further ones. */
  webAttemptShare: 0.2,
  /** An agreement that takes this many times the goal's financing ends the attempts: no polish will land it well. */
  overshootMax: 1.25,
};

export interface Negotiated {
  readonly prices: Pricing;
  /** An agreement from which a leaner one promises more than the best answer. */
  readonly web: Web | null;
}

/** The company decomposition from its present prices: price, prove the bound, agree several times, follow chains. */
export async function negotiate(search: Search, log?: StageLog): Promise<Negotiated> {
  const { decomposition, effort, found, runtime } = search;
  const { pricingRounds: rounds, firstStep: first, lastStep: last } = effort;
  const splitsMax = effort.pricingDepth * effort.splitsMax;
  decomposition.fix(new Map());
  const root = await price(search, { rounds, splitsMax, timeShare: timeSharesOf(search).pricing }, { first, last });
  if (runtime.secondsLeft() <= 0) return { prices: root, web: null };
  runtime.progress("proving the bound");
  const proof = { ...root, splitsMax: NEGOTIATION.proofDepth * splitsMax };
  found.offerBound(await companyBound(found.problem, decomposition.core, proof, runtime.team));

  const isScarce = decomposition.isFinancingScarce;
  const isTight = isScarce || decomposition.isHeldByLimits;
  const web = await reachAgreements(search, { root, isScarce, isTight }, log);
  log?.record("polish", found.best);
  const chainsFromGap = isTight ? NEGOTIATION.tightChainsFromGap : NEGOTIATION.chainsFromGap;
  if (found.gap <= chainsFromGap || runtime.secondsLeft() <= 0) return { prices: root, web: null };
  if (!web && isScarce && decomposition.isAtHurdle && found.best.financing > 0) {
    return { prices: root, web: { selection: new Configuration(found.problem, found.best.selected), prices: root } };
  }
  if (!web && effort.chainSteps > 0) {
    await followChains(search, { from: found.best, prices: root, leg: FOLLOWING.warm });
    log?.record("chains", found.best);
  }
  return { prices: root, web };
}

function timeSharesOf({ decomposition }: Search): { pricing: number; agreement: number } {
  const { ample, atLimits, scarce } = NEGOTIATION.timeShares;
  if (decomposition.isFinancingScarce) return scarce;
  return decomposition.isHeldByLimits ? atLimits : ample;
}

/** Offers each agreement, polished. */
async function reachAgreements(
  search: Search,
  { root, isScarce, isTight }: { root: Pricing; isScarce: boolean; isTight: boolean },
  log?: StageLog,
): Promise<Web | null> {
  const { decomposition, effort, found, runtime } = search;
  const { splitsMax } = effort;
  const { pricing: repricingShare, agreement: timeShare } = timeSharesOf(search);
  const repricing = { rounds: NEGOTIATION.repricingRounds, splitsMax, timeShare: repricingShare };
  const hasBudget = found.problem.target.kind === "financing";
  const open: Branch[] = [];
  const webs: Web[] = [];
  const attempts = (): number => (open.length > 0 ? effort.attemptsWithLumps : effort.attempts);
  for (let attempt = 0; attempt < attempts() && found.gap > 0 && runtime.secondsLeft() > 0; attempt++) {
    const branch = open.sort((left, right) => right.outlook - left.outlook).pop();
    decomposition.fix(branch?.fixings ?? new Map());
    decomposition.resume(branch?.prices ?? root);
    const pricing = branch ? await price(search, repricing, NEGOTIATION.repricingSteps) : root;
    open.push(...branchOnLump(decomposition, pricing));
    decomposition.resume(pricing);
    const agreed = await agree(search, { rounds: effort.agreementRounds, splitsMax, timeShare });
    if (attempt === 0) log?.record("decomposition", agreed);
    const rough = new Configuration(found.problem, agreed.selected);
    const isOverBudget = hasBudget && !rough.meetsTarget();
    const web = { selection: isOverBudget ? rough : agreed, prices: pricing };
    if (isOverBudget && isScarce && overshootOf(web) > NEGOTIATION.overshootMax) {
      webs.push(web);
      break;
    }
    if (!isOverBudget || !isTight) graft(agreed, found.best.selected, decomposition.core, pricing.reward);
    polish(search, agreed, pricing.reward);
    // The polish can always reach an inclusion by lending, so there even an agreement that lands may be far from lean.
    if (hasBudget ? !hasMetFloor(web, agreed) : !isScarce) continue;
    webs.push(web);
    if (webs.length >= NEGOTIATION.webAttemptShare * attempts() || overshootOf(web) > NEGOTIATION.overshootMax) break;
  }
  const promising = webs.filter((web) => isPromising(web, found.best));
  return promising.sort((left, right) => meritOf(right) - meritOf(left))[0] ?? null;
}
