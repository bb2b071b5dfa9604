// npm run services -- start|stop|status: Postgres and Neo4j for one user, on loopback, without Docker.
import { writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { environmentOf, missingPrerequisites, ServerPair } from "./services/server-pair.js";

// Root's home is closed to the user that Postgres must run as.
const defaultFolder = process.getuid?.() === 0 ? "/var/lib/setoff-services" : join(homedir(), ".setoff-services");
const folder = resolve(process.env.SETOFF_SERVICES_HOME || defaultFolder);
const settingsFile = join(folder, "settings.env");
const existing = ServerPair.find(folder, { detached: true });

async function start() {
  const missing = missingPrerequisites();
  if (missing.length > 0) throw new Error(`Install ${missing.join(" and ")} first.`);
  const pair = existing ?? (await ServerPair.create(folder, { detached: true }));
  const lines = Object.entries(environmentOf(pair.access)).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(settingsFile, lines.join(""), { mode: 0o600 });
  await pair.start();
  describe(pair);
  console.log(`To make setoff use them: cat '${settingsFile}' >> .env`);
}

async function stop() {
  await existing?.stop();
  describe(existing);
}

function status() {
  if (!describe(existing)) process.exitCode = 1;
}

/** Prints each server's state and tells whether both run. */
function describe(pair) {
  if (!pair) {
    console.log(`No servers have been set up in ${folder}.`);
    return false;
  }
  const servers = [pair.postgres, pair.neo4j];
  for (const { port, process: server } of servers) {
    console.log(`${server.name}: ${server.id ? `running on port ${port}` : "stopped"}, data in ${server.folder}`);
  }
  return servers.every((server) => server.process.id !== null);
}

const action = new Map(Object.entries({ start, stop, status })).get(process.argv[2]);
if (!action) {
  console.error("Usage: npm run services -- start|stop|status");
  process.exit(2);
}
try {
  await action();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
