import { parentPort, workerData } from "node:worker_threads";
import { type Assignment, takeParts } from "./assignment.js";
import { taskContext } from "./task-context.js";

const context = taskContext(workerData);

parentPort?.on("message", async (assignment: Assignment) => {
  const outputs = await takeParts(assignment, context);
  if (outputs.length > 0) parentPort?.postMessage(outputs);
});
