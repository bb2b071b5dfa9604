import { Configuration } from "../configuration.js";
import { restoreCaps } from "../moves/restore-caps.js";
import { graft } from "./graft.js";
import { TOLERANCE_PER_STEP } from "./price.js";
import { reweighAll } from "./reweigh.js";
import { TEMPERS } from "./round.js";
import { type Phase, type Search, schedule } from "./search.js";

/** Pulls and steps are in units of the decomposition's scale. */
const AGREEMENT = {
  /** The pull grows with the square of the way gone, up to this. */
  lastPull: 0.25,
  /** A disagreement costs more where financing is scarce, and most where it breaks a limit. */
  lastPullWhenScarce: 0.5,
  lastPullPerLimitedShare: 10,
  lastPullMax: 2,
  /** A price moves against a disagreement by this share of the pull, and at least by `stepMin`. */
  stepMin: 0.004,
  stepPerPull: 0.25,
  /** The harder choices stick, the further the reward must move to hold the goal. */
  rewardStepMin: 0.01,
  rewardStepPerPull: 16,
  /** How far along the consensus is also taken, to piece the answer together from. */
  earlyHarvests: [0.6, 0.8],
  earlyHarvestsAtLimits: [0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95],
};

/** A pull far above the reward would decide everything at once. So it starts at a share of the reward, or at the least, and grows by one factor a round to the last. */
const FINE_AGREEMENT = { firstPullPerReward: 0.5, firstPullMin: 0.002, lastPull: 1.5, stepMin: 0, stepPerPull: 0.35 };
/** In a thin network, such an agreement leaves mismatches as small as a calm one would in four times the rounds. */
const BOLD_AGREEMENT = { stepMin: 0, stepPerPull: 0.75 };

/**
 * Pulls both copies of each invoice ever harder toward their common mean, until they agree. Gives the best
 * configuration for the reward that can be pieced together from the agreements along the way.
 */
export async function agree({ decomposition, runtime }: Search, phase: Phase): Promise<Configuration> {
  // The pull makes choices stick, so the reward as it drifts from here is no longer what a unit settled really costs.
  const { core, problem, reward, scale } = decomposition;
  const tolerance = TOLERANCE_PER_STEP * AGREEMENT.stepMin * scale * core.meanAmount;
  const plainPull = decomposition.isFinancingScarce ? AGREEMENT.lastPullWhenScarce : AGREEMENT.lastPull;
  const forLimits = AGREEMENT.lastPullPerLimitedShare * decomposition.limitedShare;
  const lastPull = Math.min(AGREEMENT.lastPullMax, plainPull + forLimits);
  const firstPull = Math.max(FINE_AGREEMENT.firstPullMin, FINE_AGREEMENT.firstPullPerReward * reward);
  const isBold = decomposition.isFine && decomposition.isThin;
  const { stepMin, stepPerPull } = isBold ? BOLD_AGREEMENT : decomposition.isFine ? FINE_AGREEMENT : AGREEMENT;
  const temper = isBold ? TEMPERS.bold : TEMPERS.calm;
  let harvested: Configuration | null = null;
  const harvest = (): Configuration => {
    const configuration = new Configuration(problem, decomposition.consensus());
    if (problem.limits) restoreCaps(configuration, problem.limits, core.companyOf);
    if (runtime.secondsLeft() > 0) reweighAll(configuration, core, reward);
    if (harvested) graft(configuration, harvested.selected, core, reward);
    return configuration;
  };
  const harvests = [...(decomposition.isHeldByLimits ? AGREEMENT.earlyHarvestsAtLimits : AGREEMENT.earlyHarvests)];
  for (const along of schedule("agreeing", phase, runtime)) {
    const pull = decomposition.isFine
      ? firstPull * (FINE_AGREEMENT.lastPull / firstPull) ** along
      : scale * lastPull * along ** 2;
    const step = Math.max(scale * stepMin, stepPerPull * pull);
    const rewardStep = AGREEMENT.rewardStepMin + (AGREEMENT.rewardStepPerPull * pull) / scale;
    await decomposition.round({ step, pull, tolerance, splitsMax: phase.splitsMax, temper }, rewardStep);
    if (harvests.length === 0 || along < harvests[0]) continue;
    harvests.shift();
    harvested = harvest();
  }
  return harvest();
}
