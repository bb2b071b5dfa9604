import { writeCases } from "./bounds/company-certificate.js";
import { walk } from "./chains/walk.js";
import { firstAnswer } from "./optimiser/first-answers.js";
import { playRound } from "./optimiser/round.js";
import { sketchAlone } from "./optimiser/sketch.js";
import type { SolverTask } from "./runtime.js";

/** A function cannot be sent to another thread, so each task is sent by its name and looked up here. */
export const TASKS = new Map(
  [firstAnswer, playRound, sketchAlone, walk, writeCases].map((task) => [
    task.name,
    task as SolverTask<unknown, unknown>,
  ]),
);
