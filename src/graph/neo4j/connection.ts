import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import neo4j, { type Driver, Neo4jError, type Session, type Transaction } from "neo4j-driver";
import { SetoffError, UsageError } from "../../domain/errors.js";

export interface Neo4jAccess {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
}

export type Parameters = Record<string, unknown>;

/** Runs cypher/`name`.cypher and gives all its rows. Integers come as bigint. */
export type RunQuery = <Row>(name: string, parameters?: Parameters) => Promise<Row[]>;

const QUERY_FOLDER = new URL("../../../cypher/", import.meta.url);
const CONNECT_TIMEOUT_MILLISECONDS = 5_000;
/** Also covers the handshake and sign-in of a server that accepts the connection and then says nothing. */
const SIGN_IN_TIMEOUT_MILLISECONDS = 15_000;
const URI = /^(?:bolt|neo4j)(?:\+s|\+ssc)?:\/\/((?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?)\/?(?:\?[^@]*)?$/i;
const CONNECTION_ENDED = /^(ServiceUnavailable|SessionExpired)$|DatabaseUnavailable|\.Terminated$/;
/** Two ledgers that meet a new server at one moment can collide over the schema, in spite of IF NOT EXISTS. */
const COLLISION = /DeadlockDetected|Outdated|ConstraintsChanged|\.Schema\./;
const COLLISION_ATTEMPTS_MAX = 6;
const COLLISION_PAUSE_MILLISECONDS = 200;

function queryText(name: string): string {
  return readFileSync(new URL(`${name}.cypher`, QUERY_FOLDER), "utf8");
}

/**
 * The way to one server, with failures put in plain words. A lost server is reported at once, not retried: the
 * next command picks up where this one stopped.
 */
export class Connection {
  readonly server: string;
  readonly #driver: Driver;
  /** Makes each query see all earlier writes, on a cluster too. */
  readonly #bookmarks = neo4j.bookmarkManager();

  static async open(access: Neo4jAccess): Promise<Connection> {
    const connection = new Connection(access);
    try {
      await connection.#driver.getServerInfo();
      return connection;
    } catch (error) {
      await connection.close();
      throw new SetoffError(`cannot connect to ${connection.server}: ${connectionFailure(error)}`, {
        code: "graph_unreachable",
      });
    }
  }

  private constructor({ uri, username, password }: Neo4jAccess) {
    const address = URI.exec(uri)?.[1];
    // The URI is not quoted, since someone may have put a password in it.
    const malformed = new UsageError("NEO4J_URI must look like bolt://host:7687, with the password in NEO4J_PASSWORD");
    if (!address) throw malformed;
    this.server = `Neo4j at ${address}`;
    try {
      this.#driver = neo4j.driver(uri, neo4j.auth.basic(username, password), {
        useBigInt: true,
        telemetryDisabled: true,
        connectionTimeout: CONNECT_TIMEOUT_MILLISECONDS,
        connectionAcquisitionTimeout: SIGN_IN_TIMEOUT_MILLISECONDS,
      });
    } catch {
      throw malformed;
    }
  }

  /** One query in a transaction of its own. */
  readonly run: RunQuery = (name, parameters) => this.#inSession((session) => rowsOf(session, name, parameters));

  /** Hands over each row's values as they arrive, so that no result is ever held whole. */
  stream<Values>(name: string, parameters: Parameters, take: (values: Values) => void): Promise<void> {
    return this.#inSession(async (session) => {
      for await (const record of session.run(queryText(name), parameters)) take([...record.values()] as Values);
    });
  }

  transaction<Result>(work: (run: RunQuery) => Promise<Result>): Promise<Result> {
    return this.#inSession(async (session) => {
      const transaction = await session.beginTransaction();
      try {
        const result = await work((name, parameters) => rowsOf(transaction, name, parameters));
        await transaction.commit();
        return result;
      } finally {
        await transaction.close();
      }
    });
  }

  close(): Promise<void> {
    return this.#driver.close();
  }

  async #inSession<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const session = this.#driver.session({ bookmarkManager: this.#bookmarks });
    try {
      return await work(session).finally(() => session.close());
    } catch (error) {
      if (!(error instanceof Neo4jError)) throw error;
      if (CONNECTION_ENDED.test(error.code)) {
        throw new SetoffError(`lost the connection to ${this.server}`, { code: "graph_unreachable", cause: error });
      }
      const answer = error.message.split("\n")[0];
      throw new SetoffError(`${this.server} answered: ${answer}`, { code: "graph_failed", cause: error });
    }
  }
}

/** Repeats work that Neo4j rolled back because it collided with another transaction. */
export async function retryCollisions<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt === COLLISION_ATTEMPTS_MAX || !COLLISION.test(statusOf(error))) throw error;
      await sleep(COLLISION_PAUSE_MILLISECONDS * attempt);
    }
  }
}

/** Neo4j's own status code for a failure that came through a connection, or the empty string. */
export function statusOf(error: unknown): string {
  return error instanceof SetoffError && error.cause instanceof Neo4jError ? error.cause.code : "";
}

async function rowsOf<Row>(runner: Session | Transaction, name: string, parameters?: Parameters): Promise<Row[]> {
  const { records } = await runner.run(queryText(name), parameters);
  return records.map((record) => record.toObject() as Row);
}

function connectionFailure(error: unknown): string {
  const { code = "", message = "" } = error as Partial<Neo4jError>;
  if (code.includes(".Security.")) return `${message.replace(/\.$/, "")} (check NEO4J_USERNAME and NEO4J_PASSWORD)`;
  return `${networkCause(message)} (check NEO4J_URI)`;
}

/** The driver wraps the cause in a paragraph of general advice, and under neo4j:// it drops the cause. */
function networkCause(message: string): string {
  if (/timed out|in \d+ms/.test(message)) return "no answer in time";
  if (message.includes("Could not perform discovery")) return "no server answered there";
  return /Caused by: (.+)/.exec(message)?.[1] ?? message.split(/\.\s/)[0];
}
