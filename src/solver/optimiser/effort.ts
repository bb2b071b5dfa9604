/** How much work a negotiation does. It is counted, not timed, so it is the same on every machine. */
export interface Effort {
  /** In a round, every company chooses once. Pricing rounds find the prices, and agreement rounds the answer. */
  readonly pricingRounds: number;
  readonly agreementRounds: number;
  /** How far a price moves against a disagreement, where a loan costs 1, at the start and the end of the pricing. */
  readonly firstStep: number;
  readonly lastStep: number;
  /** How many cases each company's knapsack search may split, and how many times as many when pricing. */
  readonly splitsMax: number;
  readonly pricingDepth: number;
  /** How many agreements to reach, and how many while lumps are left to branch on. */
  readonly attempts: number;
  readonly attemptsWithLumps: number;
  /** The flips that a walk of ejection chains tries. */
  readonly chainSteps: number;
  /** How many leaner agreements to compare, at least, for a goal below the floor of financing. */
  readonly leanTries: number;
  /** How often to search among them, for a budget far below that floor. */
  readonly searchesFarBelowFloor: number;
}

/** The effort for a network whose deciding companies have this many items. */
export type EffortRule = (items: number) => Effort;

const DEFAULT_EFFORT = {
  /** Smaller networks get longer phases, up to `stretchMax` times, and then more attempts, for about the same work. */
  fullSizeItems: 120_000,
  stretchMax: 2.5,
  attemptsMax: 12,
  attemptsWithLumpsMin: 5,
  /** The fields of `Effort` for a network of full size. */
  pricingRounds: 45,
  agreementRounds: 90,
  firstStep: 0.12,
  lastStep: 0.008,
  splitsMax: 8,
  /** A walk tries this many flips for each item, up to the most. */
  chainStepsPerItem: 300,
  chainStepsMax: 1_100_000,
  /** A network gets one lean try for each `sparePerLeanTry` times that it fits into the full size, up to the most. */
  leanTriesMax: 4,
  sparePerLeanTry: 4,
  /** Far below the floor, it is searched once for each so many attempts. */
  attemptsPerSearch: 4,
};

export function defaultEffort(items: number): Effort {
  const { fullSizeItems, stretchMax, attemptsMax, firstStep, splitsMax } = DEFAULT_EFFORT;
  const spare = Math.max(1, fullSizeItems / Math.max(1, items));
  const stretch = Math.min(stretchMax, spare);
  const attempts = Math.min(attemptsMax, Math.floor(spare / stretch));
  return {
    pricingRounds: Math.round(DEFAULT_EFFORT.pricingRounds * stretch),
    firstStep,
    lastStep: DEFAULT_EFFORT.lastStep / stretch,
    agreementRounds: Math.round(DEFAULT_EFFORT.agreementRounds * stretch),
    splitsMax,
    pricingDepth: 1,
    attempts,
    attemptsWithLumps: Math.max(attempts, DEFAULT_EFFORT.attemptsWithLumpsMin),
    chainSteps: Math.min(DEFAULT_EFFORT.chainStepsMax, DEFAULT_EFFORT.chainStepsPerItem * items),
    leanTries: Math.min(DEFAULT_EFFORT.leanTriesMax, Math.ceil(spare / DEFAULT_EFFORT.sparePerLeanTry)),
    searchesFarBelowFloor: Math.ceil(attempts / DEFAULT_EFFORT.attemptsPerSearch),
  };
}

/** Under tight limits, one long agreement gains more than several short ones, or than long chains. */
const AT_LIMITS = { agreementFactor: 4, chainShare: 0.7 };

export function effortAtLimits(base: Effort): Effort {
  return {
    ...base,
    agreementRounds: base.agreementRounds * AT_LIMITS.agreementFactor,
    attempts: Math.ceil(base.attempts / AT_LIMITS.agreementFactor),
    attemptsWithLumps: Math.ceil(base.attemptsWithLumps / AT_LIMITS.agreementFactor),
    chainSteps: base.chainSteps * AT_LIMITS.chainShare,
  };
}

/** A hurdle has no goal to land on and needs no first answer, so their time goes into prices and long agreements. */
const AT_HURDLE = {
  /** Its reward is known from the start, so the pricing takes these shares of the usual steps. */
  firstStepShare: 0.6,
  lastStepShare: 0.25,
  /** The knapsacks split this many cases when pricing. */
  pricingSplits: 20,
  /**
   * How many times as long the phases are, and the cases split when agreeing: in a network that gets a single attempt,
   * and in one that gets several.
   */
  single: { pricing: 1.15, agreement: 1.6, splitsMax: 4 },
  several: { pricing: 1.5, agreement: 2.6, splitsMax: 8 },
  /** Attempts differ little, so this many give way to one long one. */
  attemptsPerLong: 6,
};

export function effortAtHurdle(base: Effort): Effort {
  const longer = base.attempts > 1 ? AT_HURDLE.several : AT_HURDLE.single;
  const attempts = Math.ceil(base.attempts / AT_HURDLE.attemptsPerLong);
  return {
    ...base,
    pricingRounds: Math.round(base.pricingRounds * longer.pricing),
    agreementRounds: Math.round(base.agreementRounds * longer.agreement),
    firstStep: base.firstStep * AT_HURDLE.firstStepShare,
    lastStep: base.lastStep * AT_HURDLE.lastStepShare,
    splitsMax: longer.splitsMax,
    pricingDepth: AT_HURDLE.pricingSplits / longer.splitsMax,
    attempts,
    attemptsWithLumps: attempts,
  };
}

/** For a curve that only illustrates: these shares of the default's rounds, and no chains. */
const QUICK = { pricingShare: 0.3, agreementShare: 0.2, lastStep: 0.015, splitsMax: 4, attemptsMax: 3 };

export function quickEffort(base: Effort): Effort {
  return {
    ...base,
    pricingRounds: Math.round(QUICK.pricingShare * base.pricingRounds),
    lastStep: QUICK.lastStep,
    agreementRounds: Math.round(QUICK.agreementShare * base.agreementRounds),
    splitsMax: QUICK.splitsMax,
    attempts: 1,
    attemptsWithLumps: Math.min(QUICK.attemptsMax, base.attempts),
    chainSteps: 0,
  };
}

/** Each pass is `factor` times as long and as fine as the one before, for `passesMax` passes. */
const DEEPENING = { factor: 3, passesMax: 3, splitsMax: 32 };

/** For time left over: from prices already near their optimum, ever longer phases in ever finer steps. */
export function deeperEffort(base: Effort, pass: number): Effort {
  const depth = DEEPENING.factor ** Math.min(pass, DEEPENING.passesMax);
  return {
    ...base,
    pricingRounds: base.pricingRounds * depth,
    firstStep: base.firstStep / DEEPENING.factor,
    lastStep: base.lastStep / depth,
    // Where there are many attempts, their variety gains more than their length would.
    agreementRounds: base.agreementRounds * Math.ceil(depth / base.attempts),
    splitsMax: Math.min(DEEPENING.splitsMax, base.splitsMax * 2 ** pass),
    attemptsWithLumps: base.attemptsWithLumps * Math.min(depth, base.attempts),
    chainSteps: base.chainSteps * depth,
  };
}
