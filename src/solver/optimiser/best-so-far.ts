import { assert } from "../../domain/errors.js";
import { type Bound, stronger } from "../bounds/bound.js";
import { Configuration } from "../configuration.js";
import { isBetter, type Totals } from "../moves/incumbent.js";
import { type Problem, scoreOf } from "../problem.js";

/** The best answer and the strongest bound so far. Every stage offers what it finds; none can make things worse. */
export class BestSoFar {
  readonly best: Configuration;
  private searchedBound: number | null = null;

  constructor(
    readonly problem: Problem,
    private bound: Bound,
  ) {
    this.best = new Configuration(problem);
  }

  offer(configuration: Configuration): void {
    const { limits, target } = this.problem;
    if (!isBetter(target, configuration, this.best)) return;
    if (limits?.some((limit, company) => -configuration.position[company] > limit)) return;
    this.best.assign(configuration.selected);
    assert(this.best.financing === configuration.financing, "the same selection needs the same financing");
  }

  offerBound(bound: Bound): void {
    this.bound = stronger(this.problem.target, this.bound, bound);
  }

  /** A bound from a search of the whole network. One that the best answer contradicts was lost to rounding. */
  offerSearchedBound(value: number): void {
    if (this.best.meetsTarget() && this.distanceTo(value) >= 0) this.searchedBound = value;
  }

  /** The financing or the score, whichever the goal leaves to be optimised. */
  get objective(): number {
    return this.objectiveOf(this.best);
  }

  /** How far the best answer is ahead of another, as a share of the objective. */
  lead(other: Totals): number {
    return -this.distanceTo(this.objectiveOf(other)) / Math.max(1, this.objective);
  }

  /** As a share of the objective. */
  get gap(): number {
    if (!this.best.meetsTarget()) return 1;
    const distance = Math.min(
      ...[this.bound.value, this.searchedBound ?? this.bound.value].map((value) => this.distanceTo(value)),
    );
    return distance < 1 ? 0 : distance / Math.max(1, this.objective);
  }

  get certificate(): Bound["certificate"] {
    const holds = this.searchedBound !== null && this.distanceTo(this.searchedBound) >= 0;
    return { ...this.bound.certificate, searchedBound: holds ? this.searchedBound : null };
  }

  private objectiveOf({ settlement, financing }: Totals): number {
    const { target } = this.problem;
    return target.kind === "settlement" ? financing : Math.floor(scoreOf(target, settlement, financing));
  }

  private distanceTo(bound: number): number {
    return this.problem.target.kind === "settlement" ? this.objective - bound : bound - this.objective;
  }
}
