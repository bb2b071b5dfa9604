import { homedir, userInfo } from "node:os";
import { join, resolve } from "node:path";

export interface Neo4jSettings {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
}

/** Where the data lives. These hold secrets: they are never logged or stored. */
export interface StoreSettings {
  /** Null selects the embedded ledger under `home`. */
  readonly databaseUrl: string | null;
  /** Null selects the in-memory candidate search. */
  readonly neo4j: Neo4jSettings | null;
  readonly home: string;
  /** Whom the journal names for each change. */
  readonly actor: string;
  /** An embedded ledger that is about to be deleted, and need not survive a power cut. */
  readonly throwaway?: boolean;
}

export function readStoreSettings(environment: NodeJS.ProcessEnv = process.env): StoreSettings {
  const { DATABASE_URL, NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, SETOFF_HOME, SETOFF_ACTOR } = environment;
  return {
    databaseUrl: DATABASE_URL || null,
    neo4j: NEO4J_URI ? { uri: NEO4J_URI, username: NEO4J_USERNAME || "neo4j", password: NEO4J_PASSWORD ?? "" } : null,
    home: resolve(SETOFF_HOME || join(homedir(), ".setoff")),
    actor: SETOFF_ACTOR || systemUser(),
  };
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return `user ${process.getuid?.()}`;
  }
}
