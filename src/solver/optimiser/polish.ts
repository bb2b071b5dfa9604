import type { Configuration } from "../configuration.js";
import { meetGoal } from "../paper/meet-goal.js";
import { land, refine } from "./land.js";
import type { Search } from "./search.js";

/** Where the landing misses the goal, the paper's best edges get there in about this many rankings. */
const FALLBACK_ROUNDS = 50;
/** Every answer is refined so often. */
const REFINEMENTS_MIN = 2;
/** On a small network one invoice is a visible share of the answer, and refining is cheap: it gets these over its items, up to the most. */
const REFINED_ITEMS = 40_000;
const REFINEMENTS_MAX = 60;
/** How near the best answer another must be to earn more than the least refining. */
const CONTENDER_SHARE = 0.005;

/** Brings a configuration onto the goal, by the paper's best edges where nothing finer can, and offers it. */
export function polish(search: Search, rough: Configuration, reward: number): void {
  const { decomposition, found, runtime, random } = search;
  const { core } = decomposition;
  const shouldStop = (): boolean => runtime.secondsLeft() <= 0;
  const landing = { core, reward, random, shouldStop };
  runtime.progress("polishing");
  land(rough, landing);
  if (!rough.meetsTarget()) {
    found.offer(rough);
    meetGoal(rough, { stepEdge: Math.ceil(rough.selected.length / FALLBACK_ROUNDS), shouldStop });
    if (rough.meetsTarget()) land(rough, landing);
  }
  refine(rough, landing, REFINEMENTS_MIN);
  found.offer(rough);
  if (found.lead(rough) > CONTENDER_SHARE) return;
  refine(rough, landing, Math.min(REFINEMENTS_MAX, Math.floor(REFINED_ITEMS / core.invoice.length)));
  found.offer(rough);
}
