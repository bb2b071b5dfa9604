import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unpackFolder } from "../../src/ledger/store/folder-archive.js";
import { scratchFolder, setoff } from "./cli.js";
import { freshStores, runSql, storesOf } from "./stores.js";
import { keepWarm } from "./warm-homes.js";

/** Releases go by their commit. */
export const [FIRST_RELEASE, SECOND_RELEASE] = ["1e47035", "f3c8fc7"];

export function releasedFixture(release: string, name: string) {
  return readFileSync(new URL(`../released/${release}/fixtures/${name}`, import.meta.url));
}

export function releasedJson(release: string, name: string) {
  return JSON.parse(releasedFixture(release, name).toString());
}

/**
 * The running test's own copy of the ledger that a release wrote from its story in test/released/. The first use
 * migrates it.
 */
export async function releasedLedger(backEnd: string, release = FIRST_RELEASE) {
  return withCommands(backEnd === "embedded" ? embeddedCopy(release) : await serverCopy(release));
}

/** Adds `run`, which gives a command's result under --json, and `query`, which gives a statement's rows. */
export function withCommands(stores) {
  const run = (...args) => setoff([...args.map(String), "--json"], { env: stores.env });
  const query = async (statement: string) => {
    const { code, stderr, json } = await run("sql", statement);
    if (code !== 0) throw new Error(stderr);
    return json();
  };
  return { ...stores, run, query };
}

function embeddedCopy(release) {
  const home = scratchFolder();
  unpackFolder(releasedFixture(release, "embedded.br"), join(home, "ledger"));
  keepWarm(home);
  return storesOf({}, home);
}

async function serverCopy(release) {
  const stores = await freshStores("servers", { migrated: false });
  await runSql(stores.env.DATABASE_URL, releasedFixture(release, "postgres.sql").toString());
  // Copies that run side by side must not find each other's graphs.
  await runSql(stores.env.DATABASE_URL, "update setoff_private.ledger set id = gen_random_uuid()");
  return stores;
}
