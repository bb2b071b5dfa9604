// node test/released/make-fixtures.js NAME CHECKOUT FOLDER
// Writes NAME/fixtures/ by playing NAME/story.js on the built CHECKOUT of that release. It needs the servers of
// `npm test`, and pg_dump.
// FOLDER is made, worked in and removed. A feed stores its full path, so choose a neutral one, such as /srv/invoices.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { startDatabase } from "../../dist/ledger/store/embedded-database.js";
import { packFolder } from "../../dist/ledger/store/folder-archive.js";
import { dropTemplates } from "../../scripts/blank-database.js";
import { cleanEnvironment } from "../../scripts/clean-environment.js";
import { createScratchLedger, testServers } from "../../scripts/services/scratch-ledger.js";
import { ServerPair } from "../../scripts/services/server-pair.js";
import { invoicesOf } from "./certificate-invoices.js";
import { commandsOf, libraryOf, resultsOf, routesOf, viewColumnsOf, viewRowsOf } from "./interface.js";
import { writeStoryFiles } from "./story-files.js";

const releaseName = process.argv[2];
const [release, folder] = process.argv.slice(3).map((path) => resolve(path));
const story = await import(`./${releaseName}/story.js`);
const home = join(folder, "home");

const NEW_LOG_BYTES_MAX = 64 * 1024;

const save = (name, contents) => writeFileSync(new URL(`./${releaseName}/fixtures/${name}`, import.meta.url), contents);
const saveJson = (name, value) => save(name, `${JSON.stringify(value, null, 1)}\n`);

function releaseOn(env) {
  const run = (args) => {
    const options = { cwd: folder, env: cleanEnvironment({ ...story.SETTINGS, ...env }), encoding: "utf8" };
    const { status, stdout } = spawnSync(process.execPath, [join(release, "dist/cli/main.js"), ...args], options);
    return { code: status, stdout };
  };
  return { run, query: (statement) => JSON.parse(run(["sql", statement, "--json"]).stdout) };
}

async function writeLedger(backEnd, { run, query }) {
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
  mkdirSync(home);
  writeStoryFiles(story, folder);
  const results = await resultsOf(story.LINES, run);
  await resultsOf(story.AFTERWARDS ?? [], run);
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
  // The segment may be a reused one, whose old records would triple the archive. Only its start is new.
  const segment = join(ledger, "pg_wal", current);
  writeFileSync(segment, readFileSync(segment).fill(0, NEW_LOG_BYTES_MAX));
  return packFolder(ledger, 11);
}

/** Plain statements that any client can run: no psql commands, and no comments. */
function dump(databaseUrl) {
  const flags = ["--no-owner", "--no-privileges", "--rows-per-insert=1000"];
  return execFileSync("pg_dump", [...flags, databaseUrl], { encoding: "utf8" })
    .replace(/^(\\(un)?restrict .*|--( Name: .*| Data for .*| Dumped .*| PostgreSQL .*)?)\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");
}

async function solveForCertificates() {
  const { solve } = await import(pathToFileURL(join(release, "dist/index.js")));
  let lines = "";
  for (const { count, settings } of story.CERTIFICATES) {
    lines += `${JSON.stringify((await solve(invoicesOf(count), settings))[0])}\n`;
  }
  return lines;
}

mkdirSync(folder);
const pair = testServers() ? null : await ServerPair.startTemporary();
const server = await createScratchLedger(testServers() ?? pair.access);
try {
  await writeLedger("embedded", releaseOn({ SETOFF_HOME: home }));
  save("embedded.br", await packEmbedded(join(home, "ledger")));

  const env = { ...server.env, SETOFF_HOME: home };
  const { results, columns } = await writeLedger("servers", releaseOn(env));
  save("postgres.sql", dump(env.DATABASE_URL));
  if (story.ON_EMPTY_LEDGER) save("export.gz", readFileSync(join(folder, "ledger.gz")));
  save("certificates.jsonl", await solveForCertificates());
  save("columns.json", `[\n${columns.map((column) => JSON.stringify(column)).join(",\n")}\n]\n`);
  saveJson("interface.json", {
    commands: await commandsOf(release),
    results,
    graphResults: await resultsOf(["graph rebuild"], releaseOn(env).run),
    emptyLedgerResults: await resultsOf(story.ON_EMPTY_LEDGER ?? [], releaseOn({ SETOFF_HOME: `${home}-2` }).run),
    library: await libraryOf(release, folder),
    routes: await routesOf(release, env),
  });
} finally {
  await server.drop();
  await pair?.destroy();
  rmSync(folder, { recursive: true });
}
