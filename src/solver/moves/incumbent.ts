import type { Configuration } from "../configuration.js";
import { scoreOf, type Target } from "../problem.js";

export interface Totals {
  readonly settlement: number;
  readonly financing: number;
  readonly payIn?: number;
}

/** Nearer to the target first; then less financing for an inclusion, a higher score otherwise; then less cash. */
export function isBetter(target: Target, one: Totals, other: Totals): boolean {
  const saved = other.financing - one.financing;
  const gained = one.settlement - other.settlement;
  const spared = one.payIn === undefined || other.payIn === undefined ? 0 : other.payIn - one.payIn;
  if (target.kind === "settlement") {
    return (
      (Math.min(one.settlement, target.atLeast) - Math.min(other.settlement, target.atLeast) ||
        saved ||
        spared ||
        gained) > 0
    );
  }
  const nearer = Math.max(other.financing, target.atMost) - Math.max(one.financing, target.atMost);
  return (nearer || scoreOf(target, gained, -saved) || gained || saved || spared) > 0;
}

const TOUCHED = 2;
const DIFFERS = 1;

/** Remembers the best point of a walk as the flips made since, so that a step costs O(1) and nothing is copied. */
export class Incumbent {
  private readonly best: { settlement: number; financing: number };
  private readonly marks: Uint8Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;

  constructor(private readonly configuration: Configuration) {
    this.best = { settlement: configuration.settlement, financing: configuration.financing };
    this.marks = new Uint8Array(configuration.selected.length);
    this.touched = new Int32Array(configuration.selected.length);
  }

  flip(invoice: number): void {
    const { configuration, marks, best } = this;
    configuration.flip(invoice);
    if (!marks[invoice]) this.touched[this.touchedCount++] = invoice;
    marks[invoice] = (marks[invoice] | TOUCHED) ^ DIFFERS;
    if (!isBetter(configuration.problem.target, configuration, best)) return;
    best.settlement = configuration.settlement;
    best.financing = configuration.financing;
    while (this.touchedCount > 0) marks[this.touched[--this.touchedCount]] = 0;
  }

  /** Takes the configuration back to the best point. */
  restore(): void {
    while (this.touchedCount > 0) {
      const invoice = this.touched[--this.touchedCount];
      if (this.marks[invoice] & DIFFERS) this.configuration.flip(invoice);
      this.marks[invoice] = 0;
    }
  }
}
