import type { Progress } from "../domain/progress.js";
import { type Ledger, withLedger } from "../ledger/ledger.js";
import type { LedgerUser } from "../ledger/lock-wait.js";
import type { Neo4jSettings, StoreSettings } from "./settings.js";

/** What every use case works with. An entry point opens it once and hands it in. */
export interface Context {
  readonly ledger: Ledger;
  /** Null when candidates are found in memory. `home` tells one embedded ledger's graph from another's. */
  readonly graph: { readonly neo4j: Neo4jSettings; readonly home: string } | null;
  readonly actor: string;
  readonly now: () => Date;
  readonly progress: Progress;
  /** Every change is worked out in full and then taken back. */
  readonly dryRun: boolean;
}

export type ContextOptions = Partial<Pick<Context, "now" | "progress" | "dryRun">> &
  Pick<LedgerUser, "command" | "onWait">;

export function withContext<Result>(
  settings: StoreSettings,
  { now = (): Date => new Date(), progress = (): void => {}, dryRun = false, command, onWait }: ContextOptions,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const { neo4j, home, actor } = settings;
  return withLedger({ ...settings, command, onWait }, async (ledger) => {
    const context = { ledger, graph: neo4j && { neo4j, home }, actor, now, progress, dryRun };
    if (!ledger.reviewed) await finishUpgrade(context);
    return work(context);
  });
}

async function finishUpgrade(context: Context): Promise<void> {
  const [{ change }, { reviewReleasedData }] = await Promise.all([
    import("./change.js"),
    import("../ledger/admission/upgrade.js"),
  ]);
  await change({ ...context, dryRun: false }, { action: "upgrade", touchesInvoices: false }, reviewReleasedData);
}
