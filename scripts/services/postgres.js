import { chownSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import pg from "pg";
import { LOOPBACK, outputOf, runOrThrow, ServerProcess } from "./processes.js";

const DEBIAN_VERSIONS = "/usr/lib/postgresql";
const ROLE = "setoff";

function programFolder() {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).sort((left, right) => right - left) : [];
  const folders = [
    ...(process.env.PATH ?? "").split(delimiter),
    ...versions.map((version) => join(DEBIAN_VERSIONS, version, "bin")),
  ];
  return folders.find((folder) => ["initdb", "postgres"].every((program) => existsSync(join(folder, program))));
}

/** Postgres refuses to run as root, so root starts it as another user. */
function serverUser() {
  if (process.getuid?.() !== 0) return {};
  const user = outputOf("id", ["-u", "postgres"]) === null ? "nobody" : "postgres";
  return { uid: Number(outputOf("id", ["-u", user])), gid: Number(outputOf("id", ["-g", user])) };
}

export function missingForPostgres() {
  return programFolder() ? [] : ["the Postgres server (initdb and postgres)"];
}

export async function runSql(url, statement) {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

export class PostgresServer {
  #password;
  #detached;

  constructor({ folder, port, password, detached }) {
    this.port = port;
    this.process = new ServerProcess("Postgres", folder);
    this.url = `postgres://${ROLE}:${password}@${LOOPBACK}:${port}/postgres`;
    this.#password = password;
    this.#detached = detached;
  }

  async start() {
    const data = join(this.process.folder, "data");
    if (!existsSync(data)) this.#initialise(data);
    const settings = [`listen_addresses=${LOOPBACK}`, `port=${this.port}`, "unix_socket_directories="];
    const sizes = ["max_connections=200", "shared_buffers=512MB", "max_wal_size=4GB"];
    await this.process.start(
      join(programFolder(), "postgres"),
      ["-D", data, ...[...settings, ...sizes].flatMap((setting) => ["-c", setting])],
      { ...serverUser(), detached: this.#detached },
      () => runSql(this.url, "select"),
    );
  }

  stop() {
    return this.process.stop("SIGINT");
  }

  /** Ends it with no checkpoint, so that the next start is a crash recovery. */
  crash() {
    return this.process.stop("SIGQUIT");
  }

  #initialise(data) {
    const { folder } = this.process;
    const user = serverUser();
    const [unfinished, passwordFile] = [`${data}.new`, join(folder, "password")];
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(passwordFile, this.#password, { mode: 0o600 });
    if (user.uid !== undefined) for (const path of [folder, passwordFile]) chownSync(path, user.uid, user.gid);
    const access = [`--username=${ROLE}`, `--pwfile=${passwordFile}`, "--auth=scram-sha-256"];
    const args = ["-D", unfinished, ...access, "--encoding=UTF8", "--locale=C", "--no-sync"];
    runOrThrow(join(programFolder(), "initdb"), args, { ...user, cwd: folder });
    rmSync(passwordFile);
    renameSync(unfinished, data);
  }
}
