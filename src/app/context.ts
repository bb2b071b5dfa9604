import type { Progress } from "../domain/progress.js";
import type { Oversight } from "../ledger/change-ledger.js";
import { changeLedger } from "../ledger/change-ledger.js";
import { type Ledger, withLedger } from "../ledger/ledger.js";
import type { LedgerUser } from "../ledger/lock-wait.js";
import type { Neo4jSettings, StoreSettings } from "./settings.js";

/** What every use case works with. An entry point opens it once and hands it in. */
export interface Context extends Oversight {
  readonly ledger: Ledger;
  /** Null when candidates are found in memory. `home` tells one embedded ledger's graph from another's. */
  readonly graph: { readonly neo4j: Neo4jSettings; readonly home: string } | null;
  readonly actor: string;
  /** The user whose token proved the actor, if any. */
  readonly userId?: number;
  /** Those that a member acts for. Without them, the caller may see everything. */
  readonly companies?: readonly string[];
  readonly now: () => Date;
  readonly progress: Progress;
  /** Every change is worked out in full and then taken back. */
  readonly dryRun: boolean;
}

export type ContextOptions = Partial<Pick<Context, "now" | "progress" | "dryRun">> &
  Pick<LedgerUser, "command" | "onWait">;

/** Opens the ledger for some work, or lends one that is open. */
export type LedgerOpener = <Result>(work: (context: Context) => Promise<Result>) => Promise<Result>;

export function withContext<Result>(
  settings: StoreSettings,
  options: ContextOptions,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const { command, onWait } = options;
  return withLedger({ ...settings, command, onWait }, async (ledger) =>
    work(await contextOn(ledger, settings, options)),
  );
}

/** It also takes the last step of an upgrade, if the ledger awaits it. */
export async function contextOn(
  ledger: Ledger,
  { neo4j, home, actor }: StoreSettings,
  { now = (): Date => new Date(), progress = (): void => {}, dryRun = false }: ContextOptions,
): Promise<Context> {
  if (!ledger.reviewed) {
    const { reviewReleasedData } = await import("../ledger/admission/upgrade.js");
    await changeLedger(ledger, { actor, action: "upgrade", dryRun: false, progress }, reviewReleasedData);
  }
  return { ledger, graph: neo4j && { neo4j, home }, actor, now, progress, dryRun };
}
