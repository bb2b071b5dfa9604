import type { Candidates } from "../domain/candidates.js";
import type { Certificate } from "../domain/certificate.js";
import type { PaperSettings } from "../domain/paper-settings.js";
import type { Problem, Target } from "./problem.js";

export interface SolveRequest {
  readonly problem: Problem;
  readonly candidates: Candidates;
  /** `best`, a paper strategy or a list of its stages. */
  readonly strategy: string;
  readonly paper: PaperSettings;
  readonly seed: number;
  readonly partial: boolean;
  /** Marks the invoices to settle first; null for no such preference. */
  readonly overdue: Uint8Array | null;
  readonly preferBreadth: boolean;
  /** An earlier answer to stay close to. */
  readonly previous: Float64Array | null;
}

/** The same network solved for each target in turn. */
export interface TargetSeriesRequest {
  readonly request: SolveRequest;
  readonly targets: readonly Target[];
  /** Trades some quality for time, where the curve is only an illustration. */
  readonly quick: boolean;
}

export interface StageFigures {
  readonly stage: string;
  readonly settlement: number;
  readonly financing: number;
  readonly seconds: number;
}

/** The search's answer, not yet verified. */
export interface Solution {
  readonly settled: Float64Array;
  readonly certificate: Certificate;
  readonly stages: readonly StageFigures[];
  readonly preferenceCost: number | null;
}
