import type { Configuration } from "../configuration.js";
import { flipAll } from "../moves/guards.js";
import { shedTo } from "../moves/shed.js";
import type { Core } from "./core.js";
import { invoicesOf, reweigh } from "./reweigh.js";

const MOST_SWEEPS = 30;

/** Lets each company over its credit limit choose anew within it, passing the shortage on only where it must. */
export function restoreLimits(configuration: Configuration, core: Core, reward: number): void {
  const { limits } = configuration.problem;
  if (!limits) return;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    core.companyOf.forEach((company, node) => {
      if (-configuration.position[company] <= limits[company]) return;
      flipAll(configuration, invoicesOf(core, reweigh(configuration, core, node, reward)));
    });
  }
  shedTo(configuration, limits);
}
