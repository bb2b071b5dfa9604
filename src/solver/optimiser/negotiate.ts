import { companyBound } from "../bounds/company-certificate.js";
import type { Configuration } from "../configuration.js";
import type { Totals } from "../moves/incumbent.js";
import type { StageLog } from "../stage-log.js";
import { agree } from "./agree.js";
import { type Branch, branchOnLump } from "./branches.js";
import { graft } from "./graft.js";
import { polish } from "./polish.js";
import { type Pricing, price } from "./price.js";
import type { Search } from "./search.js";

/** How much work a negotiation does. It is counted in rounds, so it is the same on every machine. */
export interface Effort {
  readonly pricingRounds: number;
  readonly firstStep: number;
  readonly lastStep: number;
  readonly agreementRounds: number;
  readonly mostSplits: number;
  /** How many agreements to reach; how many while lumps are left to branch on; and while the gap is wide. */
  readonly attempts: number;
  readonly attemptsWithLumps: number;
  readonly attemptsWithWideGap: number;
}

const PROOF_SPLITS_PER_SPLIT = 8;
const BRANCH_ROUNDS = 60;
const BRANCH_STEPS = { first: 0.08, last: 0.01 };
// Of the time left when each begins; what agreement leaves is for the polish.
const PRICING_TIME_SHARE = 0.3;
const AGREEMENT_TIME_SHARE = 0.8;
const WIDE_GAP = 0.035;
const COSTLY_SHARE = 0.01;
const HELD_BACK_PER_OVERSPENT = 1.5;
const MOST_RETRIES = 4;

/** The company decomposition from its present prices: price, prove the bound, then agree and polish several times. */
export async function negotiate(search: Search, effort: Effort, log?: StageLog): Promise<Pricing> {
  const { decomposition, standing, runtime } = search;
  const { mostSplits } = effort;
  const pricingFor = (rounds: number) => ({ rounds, mostSplits, timeShare: PRICING_TIME_SHARE });
  decomposition.fix(new Map());
  const root = await price(search, pricingFor(effort.pricingRounds), {
    first: effort.firstStep,
    last: effort.lastStep,
  });
  if (runtime.secondsLeft() <= 0) return root;
  runtime.progress("proving the bound");
  const proof = { ...root, mostSplits: PROOF_SPLITS_PER_SPLIT * mostSplits };
  standing.offerBound(await companyBound(standing.problem, decomposition.core, proof, runtime.team));

  const open: Branch[] = [];
  let retries = 0;
  const allowedAttempts = (): number => {
    const planned = open.length > 0 ? effort.attemptsWithLumps : effort.attempts;
    return retries + Math.max(planned, standing.gap > WIDE_GAP ? effort.attemptsWithWideGap : 0);
  };
  for (let attempt = 0; attempt < allowedAttempts(); attempt++) {
    if (standing.gap === 0 || runtime.secondsLeft() <= 0) break;
    const branch = open.sort((left, right) => right.outlook - left.outlook).pop();
    decomposition.fix(branch?.fixings ?? new Map());
    decomposition.resume(branch?.prices ?? root);
    const isRoot = !branch && decomposition.budgetHeldBack === 0;
    const pricing = isRoot ? root : await price(search, pricingFor(BRANCH_ROUNDS), BRANCH_STEPS);
    open.push(...branchOnLump(decomposition, pricing));
    decomposition.resume(pricing);
    const agreed = await agree(search, { rounds: effort.agreementRounds, mostSplits, timeShare: AGREEMENT_TIME_SHARE });
    if (attempt === 0) log?.record("decomposition", agreed);
    graft(agreed, standing.best.selected, decomposition.core, pricing.reward);
    const rough = { settlement: agreed.settlement, financing: agreed.financing };
    polish(search, agreed, pricing.reward);
    const overspent = costlyOverspending(rough, agreed, pricing.reward);
    if (overspent === 0 || retries === MOST_RETRIES) continue;
    decomposition.budgetHeldBack += HELD_BACK_PER_OVERSPENT * overspent;
    retries++;
  }
  decomposition.budgetHeldBack = 0;
  log?.record("polish", standing.best);
  return root;
}

/**
 * How far an agreement exceeded the budget, if getting back within it cost dearly. On a tight budget the answer is one
 * finely balanced web, which unravels when cut, so it is better to agree again on a little less.
 */
function costlyOverspending(rough: Totals, polished: Configuration, reward: number): number {
  const { target } = polished.problem;
  if (target.kind !== "financing" || rough.financing <= target.atMost) return 0;
  const overspent = rough.financing - target.atMost;
  const fairSettlement = rough.settlement - overspent / reward;
  return polished.settlement < (1 - COSTLY_SHARE) * fairSettlement ? overspent : 0;
}
