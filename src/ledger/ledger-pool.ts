import { SetoffError } from "../domain/errors.js";
import { connectLedger, type Ledger, type LedgerAccess, type LedgerConnection } from "./ledger.js";
import { runScript } from "./store/database.js";

export interface PoolLimits {
  /** How many sessions on Postgres. */
  readonly sessions: number;
  /** How long a statement may take there. 0 is for ever. */
  readonly statementSeconds: number;
}

/**
 * The ledger of a process that stays. On Postgres each lease has a session to itself, as a command has, and a session
 * that was lost is replaced. The embedded ledger has one session, on which the leases' transactions take turns.
 */
export class LedgerPool {
  readonly #idle: LedgerConnection[] = [];
  readonly #waiting: (() => void)[] = [];
  #leases = 0;

  #embedded: Promise<LedgerConnection> | null = null;

  private constructor(
    private readonly access: LedgerAccess,
    private readonly limits: PoolLimits,
  ) {}

  static async open(access: LedgerAccess, limits: PoolLimits): Promise<LedgerPool> {
    const pool = new LedgerPool(access, limits);
    await pool.lease(async () => {});
    return pool;
  }

  async lease<Result>(work: (ledger: Ledger) => Promise<Result>): Promise<Result> {
    // No command waits for this ledger, so none needs a note left in its folder.
    if (this.access.databaseUrl === null) return work({ ...(await this.#readEmbedded()), home: null, migrated: [] });
    if (this.#leases === this.limits.sessions) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    else this.#leases++;
    try {
      const [connection, ledger] = await this.#living();
      return await work({ ...ledger, migrated: [] }).finally(() => this.#idle.push(connection));
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#leases--;
    }
  }

  async close(): Promise<void> {
    for (const connection of this.#embedded ? [await this.#embedded] : this.#idle.splice(0)) await connection.close();
  }

  /** An embedded ledger that has stopped, as on a full disk, is opened again by the next lease. */
  async #readEmbedded(): Promise<Ledger> {
    this.#embedded ??= connectLedger(this.access);
    const opening = this.#embedded;
    try {
      return await (await opening).read();
    } catch (error) {
      if (this.#embedded === opening) {
        this.#embedded = null;
        await opening.then((connection) => connection.close()).catch(() => {});
      }
      throw error;
    }
  }

  async #living(): Promise<[LedgerConnection, Ledger]> {
    for (;;) {
      const idle = this.#idle.pop();
      const connection = idle ?? (await connectLedger(this.access));
      try {
        const ledger = await connection.read();
        if (!idle) await runScript(ledger.db, `set statement_timeout = ${1000 * this.limits.statementSeconds}`);
        return [connection, ledger];
      } catch (error) {
        await connection.close().catch(() => {});
        if (!idle || !(error instanceof SetoffError) || error.code !== "ledger_connection_lost") throw error;
      }
    }
  }
}
