import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { missingForNeo4j, Neo4jServer } from "./neo4j.js";
import { missingForPostgres, PostgresServer } from "./postgres.js";
import { freePorts } from "./processes.js";

const ACCESS_FILE = "access.json";
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** What must be installed before a pair can start; empty when all is there. */
export function missingPrerequisites() {
  return [...missingForPostgres(), ...missingForNeo4j()];
}

/** One Postgres and one Neo4j on loopback, whose data, ports and passwords are kept in one folder. */
export class ServerPair {
  /** Null when the folder holds no pair. `detached` servers outlive the terminal. */
  static find(folder, options) {
    const file = join(folder, ACCESS_FILE);
    return existsSync(file) ? new ServerPair(folder, JSON.parse(readFileSync(file, "utf8")), options) : null;
  }

  static async create(folder, options) {
    const [postgres, neo4j] = (await freePorts(2)).map((port) => ({ port, password: randomBytes(18).toString("hex") }));
    mkdirSync(folder, { recursive: true });
    // Postgres may run as another user, who must be able to pass through.
    chmodSync(folder, 0o711);
    writeFileSync(join(folder, ACCESS_FILE), JSON.stringify({ postgres, neo4j }), { mode: 0o600 });
    return ServerPair.find(folder, options);
  }

  /** A running pair that is gone after `destroy()`, or at the latest when this process exits. */
  static async startTemporary({ brief = true } = {}) {
    const pair = await ServerPair.create(mkdtempSync(join(tmpdir(), "setoff-servers-")), { brief });
    process.once("exit", pair.#abandon);
    for (const signal of ENDING_SIGNALS) process.once(signal, pair.#exitOnSignal);
    await pair.start();
    return pair;
  }

  constructor(folder, access, options) {
    this.folder = folder;
    this.postgres = new PostgresServer({ ...access.postgres, folder: join(folder, "postgres"), ...options });
    this.neo4j = new Neo4jServer({ ...access.neo4j, folder: join(folder, "neo4j"), ...options });
  }

  /** How to reach them, in the shape of the program's own store settings. */
  get access() {
    return { databaseUrl: this.postgres.url, neo4j: this.neo4j.settings };
  }

  /** Starts whichever is not running. */
  async start() {
    const outcomes = await Promise.allSettled([this.neo4j.start(), this.postgres.start()]);
    const failure = outcomes.find(({ status }) => status === "rejected");
    if (failure) throw failure.reason;
  }

  async stop() {
    await Promise.all([this.neo4j.stop(), this.postgres.stop()]);
  }

  async destroy() {
    await Promise.all([this.neo4j.crash(), this.postgres.crash()]);
    this.#abandon();
  }

  // A process that a signal ends gets no exit event, and would leave the servers running.
  #exitOnSignal = (signal) => process.exit(128 + constants.signals[signal]);

  #abandon = () => {
    process.off("exit", this.#abandon);
    for (const signal of ENDING_SIGNALS) process.off(signal, this.#exitOnSignal);
    this.neo4j.process.signal("SIGKILL");
    this.postgres.process.signal("SIGQUIT");
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  };
}

/** The environment variables that point the program at these servers. */
export function environmentOf({ databaseUrl, neo4j }) {
  return {
    DATABASE_URL: databaseUrl,
    NEO4J_URI: neo4j.uri,
    NEO4J_USERNAME: neo4j.username,
    NEO4J_PASSWORD: neo4j.password,
  };
}
