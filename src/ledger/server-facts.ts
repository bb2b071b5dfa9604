import { sql } from "./kysely.js";
import type { Database } from "./ledger.js";

export interface ServerFacts {
  readonly version: string;
  readonly database: string;
  /** Whether a commit is on disk before it is acknowledged. */
  readonly durable: boolean;
  readonly readOnly: boolean;
}

export async function serverFacts(db: Database): Promise<ServerFacts> {
  const { rows } = await sql<ServerFacts>`
    select split_part(current_setting('server_version'), ' ', 1) as version, current_database()::text as database,
      current_setting('fsync') = 'on' and current_setting('synchronous_commit') <> 'off' as durable,
      current_setting('transaction_read_only') = 'on' as "readOnly"`.execute(db);
  return rows[0];
}
