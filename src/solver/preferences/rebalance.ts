import type { Configuration } from "../configuration.js";
import { coverGreedily, NEVER } from "../moves/cover.js";
import { canAfford } from "../moves/guards.js";
import type { Target } from "../problem.js";
import type { Preference } from "./preference.js";

/** Stopping this near the target, on its safe side, saves the many rankings that the last cents would take. */
const NEAR_SHARE = 1e-4;

/** Goes back to the target by the flips that cost least in financing and, at the given rate, in the preference. */
export function rebalance(configuration: Configuration, preference: Preference, rate: number, target: Target): void {
  const { network, selected } = configuration;
  const { amount } = network;
  const profitOf = (invoice: number): number =>
    rate * preference.gainOf(invoice) - configuration.financingChange(invoice);
  const cover = (need: () => number, scoreOf: (invoice: number, need: number) => number): void =>
    coverGreedily(amount.length, { need, scoreOf, flip: preference.flip });
  const saves = (invoice: number): boolean =>
    selected[invoice] === 1 && configuration.financingChange(invoice) < 0 && configuration.allowsFlip(invoice);
  const mayAdd = (invoice: number): boolean => selected[invoice] === 0 && canAfford(configuration, invoice);

  if (target.kind === "settlement") {
    const spare = (): number => configuration.settlement - target.atLeast;
    cover(
      () => -spare(),
      (invoice, need) => (mayAdd(invoice) ? profitOf(invoice) / Math.min(amount[invoice], need) : NEVER),
    );
    cover(
      () => spare() - NEAR_SHARE * target.atLeast,
      (invoice) =>
        amount[invoice] <= spare() && saves(invoice) && profitOf(invoice) > 0
          ? profitOf(invoice) / amount[invoice]
          : NEVER,
    );
    return;
  }
  cover(
    () => configuration.financing - target.atMost,
    (invoice, need) =>
      saves(invoice)
        ? (Math.min(need, -configuration.financingChange(invoice)) + rate * preference.gainOf(invoice)) /
          amount[invoice]
        : NEVER,
  );
  cover(
    () => (1 - NEAR_SHARE) * target.atMost - configuration.financing,
    (invoice) => (mayAdd(invoice) ? profitOf(invoice) / amount[invoice] : NEVER),
  );
}
