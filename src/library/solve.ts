import { UsageError } from "../domain/errors.js";
import { type Goal, goalFrom } from "../domain/goal.js";
import { formatAmount } from "../domain/money.js";
import { solveNetworks } from "../engine/solve-networks.js";
import { checkSolveOptions, DEFAULT_SEED, DEFAULT_STRATEGY, defaultSolveOptions } from "../engine/solve-options.js";
import { currenciesOf, type Invoice, networkIn } from "./invoice.js";
import { type CreditLimits, creditPolicyOf, type Proposal, publicFigures, unmatchedLimitsOf } from "./proposal.js";

/** The options of `setoff solve`. Give `inclusion`, `budget` or `hurdle`. A hurdle may have a budget too, as a cap. */
export interface SolveSettings extends CreditLimits {
  readonly inclusion?: number;
  readonly budget?: string;
  readonly hurdle?: number;
  readonly strategy?: string;
  readonly seed?: number;
  readonly timeLimitSeconds?: number;
  readonly threads?: number;
  readonly partial?: boolean;
  /** Aborting it ends the search early, with the best answer so far. */
  readonly signal?: AbortSignal;
}

/** One verified proposal for each currency, in the order of their codes. */
export async function solve(invoices: readonly Invoice[], settings: SolveSettings): Promise<Proposal[]> {
  const { strategy = DEFAULT_STRATEGY, seed = DEFAULT_SEED, timeLimitSeconds = null, threads = null } = settings;
  const { partial = false, limits, defaultLimit, signal } = settings;
  const goal = goalOf(settings);
  const options = { ...defaultSolveOptions(goal), strategy, seed, timeLimitSeconds, threads, partial };
  checkSolveOptions(options);
  const networks = currenciesOf(invoices).map((currency) => networkIn(currency, invoices));
  const proposals = await solveNetworks(networks, { options, credit: creditPolicyOf(settings) }, { signal });
  const unmatched = unmatchedLimitsOf(settings, new Set(networks.flatMap(({ companyIds }) => companyIds)));
  return proposals.map((proposal, position) => {
    const { currency, places } = networks[position];
    const settled = places.flatMap((index, invoice) => {
      if (proposal.settled[invoice] === 0) return [];
      const { id, debtor, creditor } = invoices[index];
      return [{ index, id, debtor, creditor, amount: formatAmount(BigInt(proposal.settled[invoice]), currency) }];
    });
    const certificate = Buffer.from(proposal.certificate).toString("base64");
    return {
      currency,
      goal,
      partial,
      limits,
      defaultLimit,
      ...publicFigures(proposal, currency, goal),
      settled,
      certificate,
      ...unmatched,
    };
  });
}

function goalOf(settings: SolveSettings): Goal {
  const goal = settings.budget === undefined || typeof settings.budget === "string" ? goalFrom(settings) : null;
  if (goal) return goal;
  throw new UsageError(
    'give one goal: a hurdle such as 2.5, an inclusion such as 0.35, or a budget such as "250000.00"',
  );
}
