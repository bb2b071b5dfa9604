import type { Configuration } from "../configuration.js";
import type { Random } from "../random.js";
import { shiftToward } from "./shift.js";

/** Settles as much more of the overdue debt as the price of a preference buys, in place. */
export function preferOverdue(configuration: Configuration, overdue: Uint8Array, random: Random): void {
  const gainOf = (invoice: number): number => (overdue[invoice] ? configuration.settlementChange(invoice) : 0);
  let gained = 0;
  const flip = (invoice: number): void => {
    gained += gainOf(invoice);
    configuration.flip(invoice);
  };
  shiftToward(configuration, { gainOf, flip, measure: () => gained }, random);
}
