import type { Progress } from "../domain/progress.js";
import { type Change, changeLedger } from "../ledger/change-ledger.js";
import type { Ledger } from "../ledger/ledger.js";
import { refreshStatistics } from "../ledger/refresh-statistics.js";
import { reachGraph, syncGraph } from "./operations/sync-graph.js";
import type { StoreSettings } from "./settings.js";

/** Changes the ledger in one transaction, and then has the graph follow. */
export async function changeStores<Result>(
  settings: StoreSettings,
  ledger: Ledger,
  progress: Progress,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  await reachGraph(settings);
  progress("Waiting for the ledger");
  const result = await changeLedger(ledger, (tx, version) => work({ tx, version }));
  await refreshStatistics(ledger);
  await syncGraph(settings, ledger, progress);
  return result;
}
