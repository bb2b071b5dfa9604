import type { StageFigures } from "./request.js";

/** Records where each stage left the answer, and how long it took since the one before. */
export class StageLog {
  readonly stages: StageFigures[] = [];
  private lastSeconds: number;

  constructor(private readonly nowSeconds: () => number) {
    this.lastSeconds = nowSeconds();
  }

  /** Keeps the time since the last stage out of the next one's. */
  restart(): void {
    this.lastSeconds = this.nowSeconds();
  }

  record(stage: string, { settlement, financing }: { settlement: number; financing: number }): void {
    const now = this.nowSeconds();
    this.stages.push({ stage, settlement, financing, seconds: now - this.lastSeconds });
    this.lastSeconds = now;
  }
}
