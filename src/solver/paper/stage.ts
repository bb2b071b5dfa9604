import type { Candidates } from "../../domain/candidates.js";
import type { PaperSettings } from "../../domain/paper-settings.js";
import type { Configuration } from "../configuration.js";
import type { Random } from "../random.js";

export interface StageContext {
  readonly candidates: Candidates;
  readonly settings: PaperSettings;
  readonly random: Random;
  shouldStop(): boolean;
}

/** Changes a configuration in place. It finds the credit limits and any budget kept, and leaves them so. */
export type Stage = (configuration: Configuration, context: StageContext) => void;

/** The size of graphPME, for which the paper gives its parameters. */
export const PAPER_INVOICES = 145_540;

/** α, with no financing counted as half a minor unit, so that it stays finite and still grows with the settlement. */
export function amplification(settlement: number, financing: number): number {
  return settlement / (financing > 0 ? financing : 0.5);
}
