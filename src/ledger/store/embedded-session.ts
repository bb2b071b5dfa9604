import { existsSync } from "node:fs";
import { join } from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import { messageOf, SetoffError } from "../../domain/errors.js";
import type { LedgerUser } from "../lock-wait.js";
import { createDatabase, type Durability, requireSameVersion, startDatabase } from "./embedded-database.js";
import { lockFolder } from "./folder-lock.js";
import { EXACT_PARSERS, type QueryResult, type Row, type Session, type TextResult } from "./session.js";

/** PGlite takes a COPY's data whole, so a long stream becomes several of about this length. */
const COPY_CHARACTERS = 4_000_000;

export async function openEmbeddedSession(
  home: string,
  { throwaway, ...user }: LedgerUser & Durability = {},
): Promise<Session> {
  const unlock = await lockFolder(home, user);
  const folder = join(home, "ledger");
  try {
    if (!existsSync(folder)) await createDatabase(folder, { throwaway });
    requireSameVersion(folder);
    return new EmbeddedSession(await startDatabase(folder, { parsers: EXACT_PARSERS, throwaway }), unlock);
  } catch (error) {
    unlock();
    if (error instanceof SetoffError) throw error;
    throw new SetoffError(`cannot open the ledger in ${folder}: ${messageOf(error)}`, { code: "ledger_unreachable" });
  }
}

class EmbeddedSession implements Session {
  readonly #database: PGlite;
  readonly #unlock: () => void;

  constructor(database: PGlite, unlock: () => void) {
    this.#database = database;
    this.#unlock = unlock;
  }

  async query(statement: string, parameters: readonly unknown[]): Promise<QueryResult> {
    const { command, rowCount, rows } = await this.#database.query<Row>(statement, [...parameters]);
    return { command: command ?? "", rowCount: rowCount ?? 0, rows };
  }

  queryText(statement: string): Promise<TextResult> {
    const parsers = Object.fromEntries(Object.keys(this.#database.parsers).map((type) => [type, String]));
    return this.#database.query<(string | null)[]>(statement, [], { rowMode: "array", parsers });
  }

  async script(statements: string): Promise<void> {
    await this.#database.exec(statements);
  }

  async copy(target: string, chunks: AsyncIterable<string>): Promise<void> {
    let pending = "";
    const flush = async (): Promise<void> => {
      await this.#database.query(`copy ${target} from '/dev/blob'`, [], { blob: new Blob([pending]) });
      pending = "";
    };
    for await (const chunk of chunks) {
      pending += chunk;
      if (pending.length >= COPY_CHARACTERS) await flush();
    }
    if (pending) await flush();
  }

  async close(): Promise<void> {
    try {
      await this.#database.close();
    } finally {
      this.#unlock();
    }
  }
}
