import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { sql } from "kysely";
import { describe, expect, it, onTestFinished } from "vitest";
import { testServers } from "../../scripts/services/scratch-ledger.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { knownMigrations } from "../../src/ledger/migrate.js";
import { databaseOn } from "../../src/ledger/store/database.js";
import { openEmbeddedSession } from "../../src/ledger/store/embedded-session.js";
import { sealed } from "../../src/ledger/transfer/export-format.js";
import { exportLedger } from "../../src/ledger/transfer/export-ledger.js";
import { writeWhole } from "../../src/report/files/write-whole.js";
import { graphAndLedger } from "../graph/ledger-rows.js";
import { viewColumnsOf, viewRowsOf } from "../released/interface.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { releasedLedger } from "../support/released.js";
import { BACK_ENDS, freshStores, hasServers, runSql, storesOf } from "../support/stores.js";
import { rowsOf } from "./ledger-support.js";

const AWKWARD = String.raw`U&'\FEFF\0009a\000Ab\000D\005CN\005C.\+01F600''"'`;

const run = ({ env }, ...args) => setoff([...args.map(String), "--json"], { env });
const rows = ({ settings }, query) => withLedger(settings, (ledger) => rowsOf(ledger, query));

async function succeeds(stores, ...args) {
  const { code, stderr, json } = await run(stores, ...args);
  expect(code, stderr).toBe(0);
  return json();
}

async function exported(stores) {
  const path = join(scratchFolder(), "ledger.gz");
  await succeeds(stores, "ledger", "export", path);
  return path;
}

/** Every view's rows, with the journal's as far as they are not of a move or an upgrade. */
function everyView({ settings }) {
  return withLedger(settings, async ({ db }) => {
    const query = async (statement) => (await sql.raw(statement).execute(db)).rows;
    const views = await viewRowsOf(query, await viewColumnsOf(query));
    return { ...views, journal: views.journal.filter((row) => !row.includes('"import ledger"')) };
  });
}

/** An empty database whose owner is no superuser, as on a managed server. */
async function managedStores() {
  const [role, password] = [`setoff_owner_${randomBytes(6).toString("hex")}`, randomBytes(12).toString("hex")];
  const admin = testServers().databaseUrl;
  await runSql(admin, `create role ${role} login password '${password}'`);
  onTestFinished(() => runSql(admin, `drop role ${role}`));
  const { env } = await freshStores("servers", { migrated: false });
  const url = Object.assign(new URL(env.DATABASE_URL), { username: role, password });
  await runSql(admin, `alter database ${url.pathname.slice(1)} owner to ${role}`);
  return storesOf({ ...env, DATABASE_URL: url.href });
}

describe.skipIf(!hasServers)("a ledger that is moved", { tags: "slow" }, () => {
  it("shows the same in every view, on a server and back again, and goes on working", async () => {
    const origin = await releasedLedger("embedded");
    await succeeds(origin, "proposals", "confirm", 5);
    await rows(origin, `update companies set name = case when id % 2 = 0 then ${AWKWARD} else '' end where id < 5`);
    const before = await everyView(origin);
    expect(Object.keys(before).length).toBeGreaterThan(20);

    const server = await managedStores();
    const { ledger_id } = await succeeds(server, "ledger", "import", await exported(origin));
    expect(await rows(origin, "select id from ledger")).toEqual([ledger_id]);
    expect(await rows(server, "select id from ledger")).toEqual([ledger_id]);
    expect(await everyView(server)).toEqual(before);
    const sides = await withLedger(server.settings, (ledger) => graphAndLedger(server.settings, ledger));
    expect(sides.graph.map(({ id }) => id)).toEqual(sides.ledger.map(({ id }) => id));
    expect(sides.graph).not.toEqual([]);

    const [file, back] = [await exported(server), await freshStores("embedded")];
    const text = gunzipSync(readFileSync(file)).toString();
    for (const secret of [new URL(server.env.DATABASE_URL).password, server.env.NEO4J_PASSWORD]) {
      expect(text).not.toContain(secret);
    }
    expect((await setoff(["ledger", "import", "-"], { env: back.env, input: readFileSync(file) })).code).toBe(0);
    expect(await everyView(back)).toEqual(before);
    expect(await rows(back, "select count(*) from setoff.journal where action = 'import ledger'")).toEqual(["2"]);

    const guards = `select conname from pg_constraint where contype = 'f' union all
      select tgname from pg_trigger where not tgisinternal and tgenabled = 'O' order by 1`;
    for (const stores of [server, back]) {
      expect(await rows(stores, guards)).toEqual(await rows(origin, guards));
      await succeeds(stores, "proposals", "verify", 1);
      await succeeds(stores, "proposals", "confirm", 6, "--dry-run");
      await succeeds(stores, "proposals", "confirm", 6);
      expect((await succeeds(stores, "run", "--inclusion", 1, "--threads", 1)).proposals[0].id).toBe(9);
    }
  });
});

it("imports what the first release's schema held, as an upgrade would leave it", { tags: "slow" }, async () => {
  const [origin, path] = [await releasedLedger("embedded"), join(scratchFolder(), "old.gz")];
  const session = await openEmbeddedSession(origin.settings.home);
  await session.script("set search_path = setoff_private");
  const about = { release: "0.1.0", now: new Date(), progress: () => {} };
  await databaseOn(session)
    .transaction()
    .execute((tx) => exportLedger(tx, about, (bytes) => writeWhole(path, bytes)));
  await session.close();

  const target = await freshStores(BACK_ENDS.at(-1));
  await rows(target, "create view public.mine as select * from setoff.loans");
  expect((await run(target, "ledger", "import", path)).json().error.views).toEqual(["public.mine"]);
  await rows(target, "drop view public.mine");
  await succeeds(target, "ledger", "import", path, "--dry-run");
  expect((await succeeds(target, "ledger", "import", path)).migrated).toEqual(knownMigrations().slice(6));
  const upgraded = async (stores) => {
    await succeeds(stores, "migrate");
    const { journal, documents, ...views } = await everyView(stores);
    // These two have the time of the upgrade.
    return { ...views, journal: journal.length, documents: documents.length };
  };
  expect(await upgraded(target)).toEqual(await upgraded(origin));
});

it.each(BACK_ENDS)(
  "refuses a bad file or a used ledger, and changes nothing (%s)",
  { tags: "slow" },
  async (backEnd) => {
    const [origin, target] = [await releasedLedger(BACK_ENDS.at(-1)), await freshStores(backEnd)];
    const path = await exported(origin);
    const whole = readFileSync(path);
    const text = gunzipSync(whole).toString();
    const body = text.slice(0, text.lastIndexOf("{"));
    const resealed = (lines) => gzipSync(`${lines}{"sha256":"${createHash("sha256").update(lines).digest("hex")}"}\n`);
    const state = `select id::text from ledger union all select count(*)::text from invoices
    union all select sequencename || coalesce(last_value, 0) from pg_sequences order by 1`;
    const untouched = await rows(target, state);
    const files = [
      [whole.subarray(0, whole.length >> 1), "invalid_export", "cut short"],
      [whole.subarray(0, -1), "invalid_export", "cut short"],
      [gzipSync(body), "invalid_export", "checksum"],
      [gzipSync(text.replace("\tEUR\t", "\tUSD\t")), "invalid_export", "checksum"],
      [gzipSync(text.replace("\n+1\t", "\n+one\t")), "invalid_export", "checksum"],
      [resealed(body.replace("\n+1\t", "\n+one\t")), "invalid_export", "do not fit"],
      [resealed(body.replace('"table":"loans"', '"table":"lo\\"ans"')), "invalid_export", "differs from its schema"],
      [resealed(body.slice(0, body.indexOf('{"sequence"'))), "invalid_export", "it lacks"],
      [Buffer.from("id,debtor,creditor,amount\n"), "invalid_export", "not a ledger"],
      [Buffer.alloc(0), "invalid_export", "cut short"],
      [resealed(body.replace('"version":1', '"version":2')), "ledger_too_new", "version 2"],
      [resealed(body.replace('"001_ledger"', '"001_ledger","999_later"')), "ledger_too_new", "999_later"],
    ];
    const bad = join(scratchFolder(), "bad.gz");
    for (const [bytes, code, words] of files) {
      writeFileSync(bad, bytes);
      const refused = await run(target, "ledger", "import", bad);
      expect([refused.code, refused.json().error]).toMatchObject([
        1,
        { code, message: expect.stringContaining(words) },
      ]);
    }
    expect((await run(target, "ledger", "import", `${bad}.absent`)).stderr).toContain("no such file");
    const rehearsed = await succeeds(target, "ledger", "import", path, "--dry-run");
    expect(await rows(target, state)).toEqual(untouched);
    expect({ ...(await succeeds(target, "ledger", "import", path)), dry_run: true }).toEqual(rehearsed);
    expect((await run(target, "ledger", "import", path)).json().error.code).toBe("ledger_not_empty");
  },
);

it("keeps the earlier file when an export fails midway", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "ledger.gz"), "earlier");
  async function* failing() {
    yield "a line\n";
    throw new Error("the server stopped");
  }
  await expect(writeWhole(join(folder, "ledger.gz"), sealed(failing()))).rejects.toThrow("the server stopped");
  expect([readdirSync(folder), readFileSync(join(folder, "ledger.gz"), "utf8")]).toEqual([["ledger.gz"], "earlier"]);
});
