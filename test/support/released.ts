import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unpackFolder } from "../../src/ledger/store/folder-archive.js";
import { scratchFolder, setoff } from "./cli.js";
import { freshStores, runSql, storesOf } from "./stores.js";
import { keepWarm } from "./warm-homes.js";

export function releasedFixture(name: string) {
  return readFileSync(new URL(`../released/fixtures/${name}`, import.meta.url));
}

/**
 * The running test's own copy of the ledger that release 0.1.0 wrote from test/released/story.js. The first use
 * migrates it. `run` gives a command's result under --json, and `query` a statement's rows.
 */
export async function releasedLedger(backEnd: string) {
  const stores = backEnd === "embedded" ? embeddedCopy() : await serverCopy();
  const run = (...args) => setoff([...args.map(String), "--json"], { env: stores.env });
  const query = async (statement: string) => {
    const { code, stderr, json } = await run("sql", statement);
    if (code !== 0) throw new Error(stderr);
    return json();
  };
  return { ...stores, run, query };
}

function embeddedCopy() {
  const home = scratchFolder();
  unpackFolder(releasedFixture("embedded.br"), join(home, "ledger"));
  keepWarm(home);
  return storesOf({}, home);
}

async function serverCopy() {
  const stores = await freshStores("servers", { migrated: false });
  await runSql(stores.env.DATABASE_URL, releasedFixture("postgres.sql").toString());
  // Copies that run side by side must not find each other's graphs.
  await runSql(stores.env.DATABASE_URL, "update setoff_private.ledger set id = gen_random_uuid()");
  return stores;
}
