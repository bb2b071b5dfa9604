import type { Closeness } from "./candidates.js";
import { currencyExponent } from "./currency.js";
import { UsageError } from "./errors.js";
import { type NumberRange, SHARE_RANGE, wholeRange } from "./number-range.js";

export const STAGE_NAMES = [
  "bilateral",
  "spreading-max",
  "paths",
  "spreading-financing",
  "adding",
  "removing",
  "annealing",
] as const;
export type StageName = (typeof STAGE_NAMES)[number];

export const BILATERAL_LIMITS = ["largest", "few"] as const;
export const PATH_CRITERIA = ["ratio", "difference"] as const;
export const ANNEALING_CHOICES = ["random", "frontier"] as const;
export const COOLING_LAWS = ["geometric", "linear", "logarithmic", "none"] as const;
export type CoolingLaw = (typeof COOLING_LAWS)[number];

const STAGES_MAX = 32;
export const PATH_INVOICES_MAX = 256;

/** The parameters of the paper's heuristics (Vela-Mena, 2021), as plain JSON. Null scales with the network's size. */
export interface PaperSettings {
  /** α_min, above 1. */
  readonly bilateralMinAmplification: number;
  /** n_max: a pair with more invoices than this is limited as `bilateralLimit` says. */
  readonly bilateralMaxInvoices: number;
  /** Search among the n_max largest invoices, or among the combinations of at most n_min. */
  readonly bilateralLimit: (typeof BILATERAL_LIMITS)[number];
  /** n_min. */
  readonly bilateralFewInvoices: number;
  readonly bilateralOrdered: boolean;
  readonly pathCriterion: (typeof PATH_CRITERIA)[number];
  /** r_min. */
  readonly pathMinRatio: number;
  /** d_max, a plain decimal in major units. */
  readonly pathMaxDifference: string;
  /** s_min. */
  readonly pathMinLength: number;
  readonly pathNetPositions: boolean;
  readonly stepEdge: number | null;
  /** φ. */
  readonly spreadingShare: number;
  readonly annealingChoice: (typeof ANNEALING_CHOICES)[number];
  readonly annealingIterations: number | null;
  readonly annealingTemperature: number | null;
  readonly coolingLaw: CoolingLaw;
  /** What geometric cooling multiplies the temperature by at each iteration. */
  readonly coolingRate: number | null;
}

export const DEFAULT_PAPER_SETTINGS: PaperSettings = {
  bilateralMinAmplification: 4,
  bilateralMaxInvoices: 20,
  bilateralLimit: "largest",
  bilateralFewInvoices: 5,
  bilateralOrdered: false,
  pathCriterion: "ratio",
  pathMinRatio: 0.8,
  pathMaxDifference: "100",
  pathMinLength: 3,
  pathNetPositions: false,
  stepEdge: null,
  spreadingShare: 0.2,
  annealingChoice: "random",
  annealingIterations: null,
  annealingTemperature: null,
  coolingLaw: "geometric",
  coolingRate: null,
};

/** What the settings that are numbers may be. */
export const PAPER_RANGES = {
  bilateralMinAmplification: { accepts: (factor) => factor > 1 && factor <= 1e9, range: "above 1, up to 1e9" },
  bilateralMaxInvoices: wholeRange(2, 64),
  bilateralFewInvoices: wholeRange(2, 16),
  pathMinRatio: { accepts: (ratio) => ratio > 0 && ratio <= 1, range: "above 0, up to 1" },
  pathMinLength: wholeRange(2, PATH_INVOICES_MAX),
  stepEdge: wholeRange(1, 1e9),
  spreadingShare: SHARE_RANGE,
  annealingIterations: wholeRange(0, 1e9),
  annealingTemperature: { accepts: (temperature) => temperature >= 0, range: "of 0 or more" },
  coolingRate: { accepts: (rate) => rate > 0 && rate < 1, range: "between 0 and 1" },
} satisfies Partial<Record<keyof PaperSettings, NumberRange>>;

export const PAPER_CHOICES = {
  bilateralLimit: BILATERAL_LIMITS,
  pathCriterion: PATH_CRITERIA,
  annealingChoice: ANNEALING_CHOICES,
  coolingLaw: COOLING_LAWS,
} satisfies Partial<Record<keyof PaperSettings, readonly string[]>>;

/** What `pathMaxDifference` may be. */
export const PLAIN_DIFFERENCE = /^\d{1,15}(\.\d{1,4})?$/;

/** One difference serves every currency of a run, so decimals that a currency lacks are cut off, not refused. */
export function closenessOf(settings: PaperSettings, currency: string): Closeness {
  if (settings.pathCriterion === "ratio") return { criterion: "ratio", atLeast: settings.pathMinRatio };
  const [whole, fraction = ""] = settings.pathMaxDifference.split(".");
  const exponent = currencyExponent(currency);
  const minor = Number(whole + fraction.slice(0, exponent).padEnd(exponent, "0"));
  return { criterion: "difference", atMostMinor: Math.min(minor, Number.MAX_SAFE_INTEGER) };
}

const PAPER_STRATEGIES = new Map<string, readonly StageName[]>([
  ["paper-add", ["bilateral", "spreading-max", "paths", "spreading-financing", "adding", "annealing"]],
  ["paper-remove", ["removing", "annealing"]],
]);

/** The stages of `paper-add`, of `paper-remove`, or of a comma-separated list of stage names. */
export function stagesOf(strategy: string): readonly StageName[] {
  const stages = PAPER_STRATEGIES.get(strategy) ?? strategy.split(",").map((name) => stageNamed(name.trim()));
  if (stages.length > STAGES_MAX) throw new UsageError(`a strategy lists at most ${STAGES_MAX} stages`);
  return stages;
}

function stageNamed(name: string): StageName {
  const stage = STAGE_NAMES.find((known) => known === name);
  if (stage) return stage;
  throw new UsageError(
    `${JSON.stringify(name)} is not a stage: a strategy is best, paper-add, paper-remove, ` +
      `or a comma-separated list of ${STAGE_NAMES.join(", ")}`,
  );
}
