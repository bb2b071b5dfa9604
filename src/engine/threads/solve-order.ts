import type { Progress } from "../../domain/progress.js";
import { solveFrontier } from "../../solver/frontier.js";
import type { Solution, SolveRequest, TargetSeriesRequest } from "../../solver/request.js";
import { solve } from "../../solver/solve.js";
import { nowSeconds, type StopSignal, taskContext } from "./task-context.js";
import { ThreadTeam } from "./thread-team.js";

export interface SolverOrder {
  readonly job: SolveRequest | TargetSeriesRequest;
  readonly threads: number;
  readonly stop: StopSignal;
}

/** Solves on the calling thread, which leads the team. */
export async function solveOrder({ job, threads, stop }: SolverOrder, progress: Progress): Promise<Solution[]> {
  const context = taskContext(stop);
  const runtime = { ...context, nowSeconds, team: new ThreadTeam(threads, stop, context), progress };
  return "targets" in job ? solveFrontier(job, runtime) : [await solve(job, runtime)];
}
