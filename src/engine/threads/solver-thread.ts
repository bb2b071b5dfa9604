import { parentPort, workerData } from "node:worker_threads";
import { solveFrontier } from "../../solver/frontier.js";
import type { Runtime } from "../../solver/runtime.js";
import { solve } from "../../solver/solve.js";
import type { SolverMessage, SolverOrder } from "./run-solver.js";
import { nowSeconds, taskContext } from "./task-context.js";
import { ThreadTeam } from "./thread-team.js";

const { job, threads, stop }: SolverOrder = workerData;
const send = (message: SolverMessage): void => parentPort?.postMessage(message);
const context = taskContext(stop);
const runtime: Runtime = {
  ...context,
  nowSeconds,
  team: new ThreadTeam(threads, stop, context),
  progress: (step, done, total) => send({ step, done, total }),
};

send({ solutions: "targets" in job ? await solveFrontier(job, runtime) : [await solve(job, runtime)] });
