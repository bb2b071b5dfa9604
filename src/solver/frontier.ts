import type { FrontierRequest, Solution } from "./request.js";
import type { Runtime } from "./runtime.js";
import { solve } from "./solve.js";

export async function solveFrontier({ request, targets }: FrontierRequest, runtime: Runtime): Promise<Solution[]> {
  const solutions: Solution[] = [];
  for (const target of targets)
    solutions.push(await solve({ ...request, problem: { ...request.problem, target } }, runtime));
  return solutions;
}
