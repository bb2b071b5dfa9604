// The embedded store blocks its thread for seconds, which would time out the connections of ledgers played beside it.
import { parentPort, workerData } from "node:worker_threads";
import { killRepeatedly } from "./kills.js";

parentPort.postMessage(await killRepeatedly(workerData.env, workerData.recipe));
