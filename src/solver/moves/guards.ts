import type { Configuration } from "../configuration.js";

/** Whether an inclusion is reached. A budget never is: there may always be more to settle within it. */
export function hasSettledEnough({ problem: { target }, settlement }: Configuration): boolean {
  return target.kind === "settlement" && settlement >= target.atLeast;
}

export function budgetOf({ problem: { target } }: Configuration): number {
  return target.kind === "financing" ? target.atMost : Number.POSITIVE_INFINITY;
}

/** Whether the flip keeps the credit limits and the budget. */
export function canAfford(configuration: Configuration, invoice: number): boolean {
  return (
    configuration.allowsFlip(invoice) &&
    configuration.financing + configuration.financingChange(invoice) <= budgetOf(configuration)
  );
}

/** Whether the budget, and the credit limits at both ends of the invoices just flipped, still hold. */
export function isAffordable(configuration: Configuration, flipped: readonly number[]): boolean {
  const { problem, network, position } = configuration;
  const { limits } = problem;
  if (configuration.financing > budgetOf(configuration)) return false;
  if (!limits) return true;
  const holds = (company: number): boolean => -position[company] <= limits[company];
  return flipped.every((invoice) => holds(network.debtor[invoice]) && holds(network.creditor[invoice]));
}

export function flipAll(configuration: Configuration, invoices: readonly number[]): void {
  for (const invoice of invoices) configuration.flip(invoice);
}
