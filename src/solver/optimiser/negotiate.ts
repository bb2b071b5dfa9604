import { companyBound } from "../bounds/company-certificate.js";
import { ruleOut } from "../bounds/presolve.js";
import { followChains, type Start } from "../chains/follow-chains.js";
import { Configuration } from "../configuration.js";
import { budgetOf } from "../moves/guards.js";
import type { StageLog } from "../stage-log.js";
import { agree } from "./agree.js";
import { type Branch, branchOnLump } from "./branches.js";
import { type Fixings, REWARD_MAX } from "./decomposition.js";
import type { Effort } from "./effort.js";
import { graft } from "./graft.js";
import { polish } from "./polish.js";
import { type Pricing, price } from "./price.js";
import type { Search } from "./search.js";

const NEGOTIATION = {
  /** The certificate's knapsacks go this many times deeper than the search's. */
  proofDepth: 8,
  /** Pricing again, for a branch or a smaller budget. */
  repricingRounds: 60,
  repricingSteps: { first: 0.08, last: 0.01 },
  /** Of the time left when each begins. What agreement leaves is for the polish and the chains. */
  pricingTimeShare: 0.3,
  agreementTimeShare: 0.8,
  tightAgreementTimeShare: 0.4,
  /** Chains follow above this gap, and above a smaller one under binding limits or scarce financing. */
  chainsFromGap: 0.035,
  tightChainsFromGap: 0.005,
  /** Cutting an agreement down to the budget has failed if it loses this share more than the reward explains. */
  costlyCut: 0.01,
  /** Chains can save about this factor of financing. An agreement further over the budget is tried again on less. */
  chainsReach: 1.15,
  /** The share of the settlement that chains are expected to lose for each budget overspent. */
  descentLoss: 0.3,
  /** At a low reward, the next try also goes without what a budget smaller by the overspending, up to this, rules out. */
  cautionStepMax: 3,
};

/** The reward falls with the square of the overspending, but below `gentleFrom` by `gentleCut` at most. */
const REWARD_CUT = { power: 2, gentleFrom: 0.02, gentleCut: 0.45, rewardMin: 0.004, cautionFrom: 0.03 };

/** The company decomposition from its present prices: price, prove the bound, agree several times, follow chains. */
export async function negotiate(search: Search, effort: Effort, log?: StageLog): Promise<Pricing> {
  const { decomposition, found, runtime } = search;
  const { pricingRounds: rounds, splitsMax, firstStep: first, lastStep: last } = effort;
  decomposition.fix(new Map());
  const root = await price(search, { rounds, splitsMax, timeShare: NEGOTIATION.pricingTimeShare }, { first, last });
  if (runtime.secondsLeft() <= 0) return root;
  runtime.progress("proving the bound");
  const proof = { ...root, splitsMax: NEGOTIATION.proofDepth * splitsMax };
  found.offerBound(await companyBound(found.problem, decomposition.core, proof, runtime.team));

  const isTight = decomposition.isFinancingScarce || decomposition.isHeldByLimits;
  const start = await reachAgreements(search, { effort, root, isTight }, log);
  log?.record("polish", found.best);
  const chainsFromGap = isTight ? NEGOTIATION.tightChainsFromGap : NEGOTIATION.chainsFromGap;
  if (found.gap > chainsFromGap && effort.chainSteps > 0 && runtime.secondsLeft() > 0) {
    await followChains(search, start, effort.chainSteps, log);
  }
  return root;
}

/** Offers each agreement, polished, and gives where chains should start. */
async function reachAgreements(
  search: Search,
  { effort, root, isTight }: { effort: Effort; root: Pricing; isTight: boolean },
  log?: StageLog,
): Promise<Start> {
  const { decomposition, found, runtime } = search;
  const { splitsMax } = effort;
  const repricing = { rounds: NEGOTIATION.repricingRounds, splitsMax, timeShare: NEGOTIATION.pricingTimeShare };
  const timeShare = isTight ? NEGOTIATION.tightAgreementTimeShare : NEGOTIATION.agreementTimeShare;
  const budget = budgetOf(found.best);
  const open: Branch[] = [];
  const overBudget: (Start & { overBudget: Configuration })[] = [];
  let attemptsMin = 1;
  let cautiousBudget = budget;
  let avoided: Fixings = new Map();
  const attempts = (): number => Math.max(attemptsMin, open.length > 0 ? effort.attemptsWithLumps : effort.attempts);
  for (let attempt = 0; attempt < attempts() && found.gap > 0 && runtime.secondsLeft() > 0; attempt++) {
    const branch = open.sort((left, right) => right.outlook - left.outlook).pop();
    decomposition.fix(new Map([...(branch?.fixings ?? []), ...avoided]));
    decomposition.resume(branch?.prices ?? root);
    const isRoot = !branch && root.reward <= decomposition.rewardMax;
    const pricing = isRoot ? root : await price(search, repricing, NEGOTIATION.repricingSteps);
    open.push(...branchOnLump(decomposition, pricing));
    decomposition.resume(pricing);
    const agreed = await agree(search, { rounds: effort.agreementRounds, splitsMax, timeShare });
    if (attempt === 0) log?.record("decomposition", agreed);
    const rough = new Configuration(found.problem, agreed.selected);
    const overspent = rough.financing - budget;
    if (overspent <= 0 || !isTight) graft(agreed, found.best.selected, decomposition.core, pricing.reward);
    polish(search, agreed, pricing.reward);
    // On a tight budget an agreement is one finely balanced web, which unravels when it is cut.
    const fairSettlement = rough.settlement - overspent / pricing.reward;
    const hasUnravelled =
      agreed.settlement < Math.max(rough.settlement / 2, (1 - NEGOTIATION.costlyCut) * fairSettlement);
    if (overspent <= 0 || !hasUnravelled) continue;
    overBudget.push({ prices: pricing, overBudget: rough });
    if (rough.financing <= NEGOTIATION.chainsReach * budget) continue;
    decomposition.rewardMax = rewardAfterOverspending(pricing.reward, rough.financing / budget);
    attemptsMin = 2;
    if (pricing.reward > REWARD_CUT.cautionFrom) continue;
    cautiousBudget /= Math.min(NEGOTIATION.cautionStepMax, rough.financing / budget);
    const lumps = ruleOut({ ...found.problem, target: { kind: "financing", atMost: cautiousBudget } });
    avoided = new Map(Array.from(lumps, (invoice) => [invoice, false]));
  }
  decomposition.rewardMax = REWARD_MAX;
  const isPromising = ({ settlement, financing }: Configuration): boolean => {
    const loss = NEGOTIATION.costlyCut + NEGOTIATION.descentLoss * (financing / budget - 1);
    return Math.max(1 / 2, 1 - loss) * settlement > found.best.settlement;
  };
  const [nearest] = overBudget
    .filter((start) => isPromising(start.overBudget))
    .sort((left, right) => left.overBudget.financing - right.overBudget.financing);
  return nearest ?? { prices: root, overBudget: null };
}

function rewardAfterOverspending(reward: number, budgets: number): number {
  const { power, gentleFrom, gentleCut, rewardMin } = REWARD_CUT;
  return Math.max(rewardMin, reward / budgets ** power, Math.min(gentleFrom, gentleCut * reward));
}
