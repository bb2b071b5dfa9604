import { companyBound } from "../bounds/company-certificate.js";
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
  /** How many agreements to reach; and how many while lumps are left to branch on. */
  readonly attempts: number;
  readonly attemptsWithLumps: number;
}

const PROOF_SPLITS_PER_SPLIT = 8;
const BRANCH_ROUNDS = 60;
const BRANCH_STEPS = { first: 0.08, last: 0.01 };
// Of the time left when each begins; what agreement leaves is for the polish.
const PRICING_TIME_SHARE = 0.3;
const AGREEMENT_TIME_SHARE = 0.8;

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
  for (let attempt = 0; attempt < (open.length > 0 ? effort.attemptsWithLumps : effort.attempts); attempt++) {
    if (standing.gap === 0 || runtime.secondsLeft() <= 0) break;
    const branch = open.sort((left, right) => right.outlook - left.outlook).pop();
    decomposition.fix(branch?.fixings ?? new Map());
    if (branch) decomposition.resume(branch.prices);
    const pricing = branch ? await price(search, pricingFor(BRANCH_ROUNDS), BRANCH_STEPS) : root;
    open.push(...branchOnLump(decomposition, pricing));
    decomposition.resume(pricing);
    const agreed = await agree(search, { rounds: effort.agreementRounds, mostSplits, timeShare: AGREEMENT_TIME_SHARE });
    if (attempt === 0) log?.record("decomposition", agreed);
    graft(agreed, standing.best.selected, decomposition.core, pricing.reward);
    polish(search, agreed, pricing.reward);
  }
  log?.record("polish", standing.best);
  return root;
}
