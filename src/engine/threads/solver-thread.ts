import { parentPort, workerData } from "node:worker_threads";
import type { SolverMessage } from "./run-solver.js";
import { solveOrder } from "./solve-order.js";

const send = (message: SolverMessage): void => parentPort?.postMessage(message);

send({ solutions: await solveOrder(workerData, (step, done, total) => send({ step, done, total })) });
