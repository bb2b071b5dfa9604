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
