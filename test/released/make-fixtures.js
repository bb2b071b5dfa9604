// node test/released/make-fixtures.js RELEASE FOLDER
// Writes fixtures/ with the commands of the built checkout RELEASE. It needs the servers of `npm test`, and pg_dump.
// FOLDER is made, worked in and removed. A feed stores its full path, so choose a neutral one, such as /srv/invoices.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { startDatabase } from "../../dist/ledger/store/embedded-database.js";
import { packFolder } from "../../dist/ledger/store/folder-archive.js";
import { dropTemplates } from "../../scripts/blank-database.js";
import { cleanEnvironment } from "../../scripts/clean-environment.js";
import { createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { ServerPair } from "../../scripts/services/server-pair.js";
import { commandsOf, libraryOf, resultsOf, routesOf, viewColumnsOf, viewRowsOf } from "./interface.js";
import { QUESTIONS, RESENT_AFTER_SETTLEMENT, STORY, writeStoryFiles } from "./story.js";

const [release, folder] = process.argv.slice(2).map((path) => resolve(path));
const home = join(folder, "home");

const save = (name, contents) => writeFileSync(new URL(`./fixtures/${name}`, import.meta.url), contents);
const saveJson = (name, value) => save(name, `${JSON.stringify(value, null, 1)}\n`);

function releaseOn(env) {
  const run = (args) => {
    const options = { cwd: folder, env: cleanEnvironment(env), encoding: "utf8" };
    const { status, stdout } = spawnSync(process.execPath, [join(release, "dist/cli/main.js"), ...args], options);
    return { code: status, stdout };
  };
  return { run, query: (statement) => JSON.parse(run(["sql", statement, "--json"]).stdout) };
}

async function writeLedger(backEnd, { run, query }, questions = []) {
  const results = await resultsOf([...STORY, ...questions], run);
  await resultsOf(RESENT_AFTER_SETTLEMENT, run);
  const columns = await viewColumnsOf(query);
  saveJson(`rows-${backEnd}.json`, await viewRowsOf(query, columns));
  return { results, columns };
}

/** Leaves out the template databases, and the log before the last checkpoint. The ledger's pages stay as written. */
async function packEmbedded(ledger) {
  const database = await startDatabase(ledger);
  await dropTemplates(database);
  await database.exec("select pg_switch_wal(); checkpoint");
  const [{ current }] = (await database.query("select pg_walfile_name(pg_current_wal_lsn()) as current")).rows;
  await database.close();
  for (const name of readdirSync(join(ledger, "pg_wal"))) {
    if (/^[0-9A-F]{24}$/.test(name) && name !== current) rmSync(join(ledger, "pg_wal", name));
  }
  return packFolder(ledger, 11);
}

/** Plain statements that any client can run: no psql commands, and no comments. */
function dump(databaseUrl) {
  const flags = ["--no-owner", "--no-privileges", "--rows-per-insert=1000"];
  return execFileSync("pg_dump", [...flags, databaseUrl], { encoding: "utf8" })
    .replace(/^(\\(un)?restrict .*|--( Name: .*| Data for .*| Dumped .*| PostgreSQL .*)?)\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");
}

mkdirSync(folder);
const pair = testServers() ? null : await ServerPair.startTemporary();
const server = await createScratchLedger(testServers() ?? pair.access);
try {
  writeStoryFiles(folder);
  await writeLedger("embedded", releaseOn({ SETOFF_HOME: home }));
  save("embedded.br", await packEmbedded(join(home, "ledger")));

  const env = { ...server.env, SETOFF_HOME: home };
  const { results, columns } = await writeLedger("servers", releaseOn(env), QUESTIONS);
  save("postgres.sql", dump(env.DATABASE_URL));
  save("columns.json", `[\n${columns.map((column) => JSON.stringify(column)).join(",\n")}\n]\n`);
  saveJson("interface.json", {
    commands: await commandsOf(release),
    results,
    graphResults: await resultsOf(["graph rebuild"], releaseOn(env).run),
    library: await libraryOf(release, folder),
    routes: await routesOf(release, env),
  });
} finally {
  await server.drop();
  await pair?.destroy();
  rmSync(folder, { recursive: true });
}
