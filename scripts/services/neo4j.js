import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import neo4j from "neo4j-driver";
import { missingForJars, neo4jJars } from "./neo4j-jars.js";
import { LOOPBACK, outputOf, ServerProcess } from "./processes.js";

const USERNAME = "neo4j";
const FACTORY_PASSWORD = "neo4j";
const JAVA_OPTIONS = [
  "-Xmx3g",
  "-XX:+UseParallelGC",
  ...["java.nio", "java.io", "sun.nio.ch"].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
  "-Dio.netty.tryReflectionSetAccessible=true",
];
const SETTINGS = [
  "server.bolt.enabled=true",
  "server.http.enabled=false",
  "server.https.enabled=false",
  "dbms.security.auth_enabled=true",
  // Tests that try a wrong password must not lock out the others. The password is random, so none can be guessed.
  "dbms.security.auth_max_failed_attempts=1000000",
  "dbms.usage_report.enabled=false",
  "client.allow_telemetry=false",
  "server.bolt.telemetry.enabled=false",
  "db.tx_log.preallocate=false",
  "db.tx_log.rotation.retention_policy=keep_none",
  "server.memory.pagecache.size=1g",
];

export function missingForNeo4j() {
  const javaVersion = Number(outputOf("java", ["-version"])?.match(/version "(\d+)/)?.[1]);
  return [...(javaVersion >= 17 ? [] : ["Java 17 or later"]), ...missingForJars()];
}

/** Runs one auto-commit query and gives its rows as objects, with integers as numbers. */
export async function runCypher({ uri, username, password }, query, parameters = {}, database = undefined) {
  const options = { telemetryDisabled: true, disableLosslessIntegers: true };
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), options);
  try {
    const { records } = await driver.session({ database }).run(query, parameters);
    return records.map((record) => record.toObject());
  } finally {
    await driver.close();
  }
}

export class Neo4jServer {
  #detached;
  #compiler;
  #configuration;

  /**
   * A `brief` server goes without Java's optimising compiler, which would take more time than it could save.
   * `configuration` has further lines for neo4j.conf.
   */
  constructor({ folder, port, password, detached, brief, configuration = [] }) {
    this.#configuration = configuration;
    this.port = port;
    this.process = new ServerProcess("Neo4j", folder);
    this.settings = { uri: `bolt://${LOOPBACK}:${port}`, username: USERNAME, password };
    this.#detached = detached;
    this.#compiler = brief ? ["-XX:TieredStopAtLevel=1"] : [];
  }

  async start() {
    const { folder } = this.process;
    const configuration = join(folder, "conf");
    const addresses = ["listen", "advertised"].map((kind) => `server.bolt.${kind}_address=${LOOPBACK}:${this.port}`);
    mkdirSync(configuration, { recursive: true, mode: 0o700 });
    writeFileSync(
      join(configuration, "neo4j.conf"),
      [...addresses, ...SETTINGS, ...this.#configuration, ""].join("\n"),
    );
    const main = ["org.neo4j.server.CommunityEntryPoint", `--home-dir=${folder}`, `--config-dir=${configuration}`];
    const args = [...JAVA_OPTIONS, ...this.#compiler, "-cp", join(neo4jJars(), "*"), ...main, "--console-mode"];
    await this.process.start("java", args, { detached: this.#detached }, () => this.#signIn());
  }

  stop() {
    return this.process.stop("SIGTERM");
  }

  crash() {
    return this.process.stop("SIGKILL");
  }

  /** A new server accepts only the factory password, and only in order to change it. */
  async #signIn() {
    try {
      await runCypher(this.settings, "RETURN 1");
    } catch (error) {
      if (error.code !== "Neo.ClientError.Security.Unauthorized") throw error;
      const passwords = { old: FACTORY_PASSWORD, new: this.settings.password };
      const change = "ALTER CURRENT USER SET PASSWORD FROM $old TO $new";
      await runCypher({ ...this.settings, password: FACTORY_PASSWORD }, change, passwords, "system");
      await runCypher(this.settings, "RETURN 1");
    }
  }
}
