import { formatAmount } from "./money.js";

/** One point of the curve of financing against inclusion, verified like a proposal. */
export interface FrontierPoint {
  readonly strategy: string;
  /** The inclusion asked for. */
  readonly goal: number;
  readonly goalReached: boolean;
  readonly inclusion: number;
  readonly settlement: bigint;
  readonly financing: bigint;
  readonly amplification: number | null;
  readonly financingBound: bigint;
  readonly gap: number;
}

/** One currency's curve. */
export interface Frontier {
  readonly currency: string;
  readonly total: bigint;
  readonly points: readonly FrontierPoint[];
}

export const DEFAULT_INCLUSIONS: readonly number[] = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

/** A gap that no chart would show, so a curve that only illustrates searches no further. */
export const INVISIBLE_GAP = 0.01;

export const INCLUSIONS_MAX = 100;

/** A point as scripts read it, in JSON and in CSV. */
interface PointRecord extends Pick<FrontierPoint, "strategy" | "goal" | "inclusion" | "amplification" | "gap"> {
  readonly goal_reached: boolean;
  readonly settlement: string;
  readonly financing: string;
  readonly financing_bound: string;
}

export function pointRecord(point: FrontierPoint, currency: string): PointRecord {
  return {
    strategy: point.strategy,
    goal: point.goal,
    goal_reached: point.goalReached,
    inclusion: point.inclusion,
    settlement: formatAmount(point.settlement, currency),
    financing: formatAmount(point.financing, currency),
    financing_bound: formatAmount(point.financingBound, currency),
    amplification: point.amplification,
    gap: point.gap,
  };
}
