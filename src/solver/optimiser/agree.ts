import { Configuration } from "../configuration.js";
import { graft } from "./graft.js";
import { TOLERANCE_PER_STEP } from "./price.js";
import { restoreLimits } from "./restore-limits.js";
import { reweighAll } from "./reweigh.js";
import { type Allowance, type Search, schedule } from "./search.js";

const STRONGEST_PULL = 0.25;
const LEAST_STEP = 0.004;
const STEP_PER_PULL = 0.25;
const LEAST_REWARD_STEP = 0.01;
/** The harder choices stick, the further the reward must move to hold the goal. */
const REWARD_STEP_PER_PULL = 16;
const EARLY_HARVESTS = [0.6, 0.8];

/**
 * Pulls both copies of each invoice ever harder toward their common mean, until they agree. Gives the best
 * configuration for the reward that can be pieced together from the agreements along the way.
 */
export async function agree({ decomposition, runtime }: Search, allowance: Allowance): Promise<Configuration> {
  // The pull makes choices stick, so the reward as it drifts from here is no longer what a unit settled really costs.
  const { core, problem, reward, scale } = decomposition;
  const tolerance = TOLERANCE_PER_STEP * LEAST_STEP * scale * core.meanAmount;
  let harvested: Configuration | null = null;
  const harvest = (): Configuration => {
    const configuration = new Configuration(problem, decomposition.consensus());
    restoreLimits(configuration, core, reward);
    if (runtime.secondsLeft() > 0) reweighAll(configuration, core, reward);
    if (harvested) graft(configuration, harvested.selected, core, reward);
    return configuration;
  };
  const harvests = [...EARLY_HARVESTS];
  for (const along of schedule("agreeing", allowance, runtime)) {
    const pull = scale * STRONGEST_PULL * along ** 2;
    const step = Math.max(scale * LEAST_STEP, STEP_PER_PULL * pull);
    const rewardStep = LEAST_REWARD_STEP + (REWARD_STEP_PER_PULL * pull) / scale;
    await decomposition.round({ step, pull, tolerance, mostSplits: allowance.mostSplits }, rewardStep);
    if (harvests.length === 0 || along < harvests[0]) continue;
    harvests.shift();
    harvested = harvest();
  }
  return harvest();
}
