/** Something a funder wants more of, beside the goal. */
export interface Preference {
  /** What flipping the invoice would gain, in minor units so that it can be weighed against financing; or NEVER. */
  gainOf(invoice: number): number;
  /** Flips the invoice in the configuration, and keeps whatever `gainOf` counts current. */
  flip(invoice: number): void;
  /** How much of it the configuration has. */
  measure(): number;
}
