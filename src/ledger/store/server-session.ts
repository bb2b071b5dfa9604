import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { isSystemError, SetoffError, UsageError } from "../../domain/errors.js";
import { causeOf, connectionFailure } from "./connection-failure.js";
import { EXACT_PARSERS, type QueryResult, type Session, type TextResult } from "./session.js";

const CONNECT_TIMEOUT_MILLISECONDS = 5_000;
const KEEP_ALIVE_MILLISECONDS = 10_000;
/** SQLSTATE classes for a broken connection and for a server that is shutting down. */
const CONNECTION_ENDED = /^(08|57P)/;
// Managed servers time sessions out, but a run is idle while it solves and a change waits its turn. Keepalives then end
// the session of a machine that has vanished, and free its locks. Postgres has transaction_timeout from version 17.
const PATIENT_SETTINGS = `
  set statement_timeout = 0; set lock_timeout = 0;
  set idle_session_timeout = 0; set idle_in_transaction_session_timeout = 0;
  set tcp_keepalives_idle = 60; set tcp_keepalives_interval = 10; set tcp_keepalives_count = 12;
  select set_config('transaction_timeout', '0', false) where current_setting('transaction_timeout', true) is not null`;

export async function openServerSession(databaseUrl: string, applicationName: string): Promise<Session> {
  const session = new ServerSession(createClient(databaseUrl, applicationName));
  await session.connect();
  return session;
}

function createClient(databaseUrl: string, applicationName: string): pg.Client {
  const url = /^postgres(?:ql)?:\/\/[^/?#]*([^?#]*)(?:\?([^=#]*)[^#]*)?$/.exec(databaseUrl);
  const malformed = new UsageError(
    "DATABASE_URL must look like postgres://user:password@host:5432/database, with any / ? # in the password percent-encoded",
  );
  // An @ past the host means that part of the password would be taken for a name, and printed in errors.
  if (!url || `${url[1]}${url[2]}`.includes("@")) throw malformed;
  try {
    return new pg.Client({
      connectionString: databaseUrl,
      fallback_application_name: applicationName,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MILLISECONDS,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MILLISECONDS,
      types: { getTypeParser: (type: number) => EXACT_PARSERS[type] ?? pg.types.getTypeParser(type) },
    });
  } catch (error) {
    if (isSystemError(error)) {
      throw new UsageError(`cannot read a certificate or key that DATABASE_URL names: ${error.message}`);
    }
    throw error instanceof TypeError || error instanceof URIError ? malformed : error;
  }
}

class ServerSession implements Session {
  readonly #client: pg.Client;
  #lost: unknown = null;

  constructor(client: pg.Client) {
    this.#client = client;
    client.on("error", (error) => {
      this.#lost ??= error;
    });
  }

  async connect(): Promise<void> {
    try {
      await this.#client.connect();
    } catch (error) {
      void this.#client.end();
      throw connectionFailure(this.#server, error);
    }
    await this.script(PATIENT_SETTINGS);
    // Frees the locks of a killed command without waiting for its statement to end. A Windows server lacks the setting.
    await this.#client.query("set client_connection_check_interval = '1s'").catch(() => {});
  }

  async query(statement: string, parameters: readonly unknown[]): Promise<QueryResult> {
    const { command, rowCount, rows } = await this.#guard(() => this.#client.query(statement, [...parameters]));
    return { command, rowCount: rowCount ?? 0, rows };
  }

  queryText(statement: string): Promise<TextResult> {
    const types = { getTypeParser: () => String };
    const query = { text: statement, rowMode: "array" as const, queryMode: "extended", types };
    return this.#guard(() => this.#client.query(query));
  }

  async script(statements: string): Promise<void> {
    await this.#guard(() => this.#client.query(statements));
  }

  copy(target: string, chunks: AsyncIterable<string>): Promise<void> {
    return this.#guard(() => pipeline(chunks, this.#client.query(copyFrom(`copy ${target} from stdin`))));
  }

  close(): Promise<void> {
    return this.#client.end();
  }

  get #server(): string {
    return `Postgres at ${this.#client.host}:${this.#client.port}`;
  }

  async #guard<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      if (this.#lost) throw this.#lost;
      return await work();
    } catch (error) {
      if (error instanceof pg.DatabaseError && CONNECTION_ENDED.test(error.code ?? "")) this.#lost ??= error;
      if (!this.#lost) throw error;
      throw new SetoffError(`lost the connection to ${this.#server}: ${causeOf(this.#lost)}`, {
        code: "ledger_connection_lost",
      });
    }
  }
}
