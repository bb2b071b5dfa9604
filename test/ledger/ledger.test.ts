import { existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ingest } from "../../src/app/intake/ingest.js";
import { stagingLines } from "../../src/ledger/admission/staging.js";
import { tryAdvisoryLock, withAdvisoryLock } from "../../src/ledger/advisory-lock.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { scratchFolder, setoff, startSetoff } from "../support/cli.js";
import { contextOn } from "../support/context.js";
import { BACK_ENDS, hasServers, runSql } from "../support/stores.js";
import { emptyLedger, invoice, rowsOf } from "./ledger-support.js";

const PATIENTLY = { timeout: 60_000, interval: 20 };

async function listen(server) {
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

describe.each(BACK_ENDS)("the ledger (%s)", (backEnd) => {
  it("itself refuses to settle more than is open, or anything of a disputed invoice", async () => {
    const { settings, ingest } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500));
    await withLedger(settings, async (ledger) => {
      await rowsOf(ledger, "update invoices set paid = 200, settled = 100");
      await expect(rowsOf(ledger, "update invoices set settled = 301")).rejects.toThrow("never_more_than_is_open");
      await rowsOf(ledger, "update invoices set mark = 'disputed'");
      await expect(rowsOf(ledger, "update invoices set settled = 101")).rejects.toThrow("cannot be settled");
    });
  });

  it("refuses a schema newer than the program", async () => {
    const { rows } = await emptyLedger(backEnd);
    await rows("insert into migrations values ('999_future')");
    await expect(rows("select 1")).rejects.toThrow("newer than this program (it has 999_future)");
  });

  it("has statistics straight after a bulk load", async () => {
    const { ingest, rows } = await emptyLedger(backEnd);
    await ingest(...Array.from({ length: 2000 }, (_, number) => invoice(`${number}`, 100)));
    expect(await rows("select reltuples from pg_class where oid = 'invoices'::regclass")).toEqual(["2000"]);
  });
});

describe("the embedded ledger", () => {
  it("tells a second process who holds it", { tags: "slow" }, async () => {
    const { settings, env } = await emptyLedger("embedded");
    const second = await withLedger(settings, () => startSetoff(["migrate"], { env }).finished);
    expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining(`in use by process ${process.pid}`) });
  });

  it("is free and sound after a kill in the middle of its creation", async () => {
    const env = { SETOFF_HOME: scratchFolder() };
    const { child, finished } = startSetoff(["migrate"], { env });
    // On a busy machine the draft can come and go unseen. The kill then falls among the migrations.
    const begun = () => ["ledger.new/base", "ledger"].some((path) => existsSync(join(env.SETOFF_HOME, path)));
    await vi.waitUntil(begun, PATIENTLY);
    child.kill("SIGKILL");
    expect((await finished).signal).toBe("SIGKILL");
    expect((await setoff(["sql", "select count(*) from invoices", "--json"], { env })).json()).toEqual([{ count: 0 }]);
  });
});

describe("a server that cannot be used", () => {
  const open = (databaseUrl) => withLedger({ databaseUrl, home: "" }, async () => {});

  it("is given up on when it never answers", { tags: "slow" }, async () => {
    const address = await listen(createServer((socket) => socket.resume()));
    await expect(open(`postgres://me:hunter2@${address}/db`)).rejects.toThrow(
      `cannot connect to Postgres at ${address}: timeout expired (check DATABASE_URL)`,
    );
  });

  it("has its malformed address refused without being repeated", async () => {
    for (const url of ["hunter2", "postgres://me:hun/ter2@127.0.0.1/db", "postgres://me:hun#ter2@127.0.0.1/db"]) {
      await expect(open(url)).rejects.toThrow(/^DATABASE_URL must look like(?!.*ter2)/);
    }
  });
});

describe.skipIf(!hasServers)("a Postgres server", () => {
  it("refuses a wrong password in one line that does not hold it", async () => {
    const url = new URL((await emptyLedger("servers")).settings.databaseUrl);
    url.password = "hunter2";
    const { code, stderr } = await setoff(["migrate"], { env: { DATABASE_URL: url.href } });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^setoff: cannot connect to Postgres at .*password authentication failed.*\n$/);
    expect(stderr).not.toContain("hunter2");
  });

  it("that is lost in the middle of a copy gives a plain error and keeps nothing", async () => {
    const { settings, rows } = await emptyLedger("servers");
    async function* documents() {
      for (let batch = 0; batch < 10; batch++) {
        yield Array.from({ length: 2000 }, (_, number) => invoice(`${batch}-${number}`, 100));
        const own = "datname = current_database() and application_name like 'setoff %'";
        await runSql(settings.databaseUrl, `select pg_terminate_backend(pid) from pg_stat_activity where ${own}`);
      }
    }
    const delivery = { label: "test", lines: stagingLines(documents(), false), release: () => {} };
    const deliver = (ledger) => ingest(contextOn(settings, ledger), delivery);
    await expect(withLedger(settings, deliver)).rejects.toThrow(/^lost the connection to Postgres at/);
    expect(await rows("select id from batches")).toEqual([]);
  });

  it("whose connection is cut in the middle of a copy ends the command with one line", async () => {
    const { settings, file } = await emptyLedger("servers");
    const url = new URL(settings.databaseUrl);
    const { hostname, port } = url;
    const relay = createServer((client) => {
      const server = connect(Number(port), hostname).on("error", () => {});
      client.on("error", () => {}).on("close", () => server.destroy());
      client.on("data", () => client.bytesRead > 500_000 && client.resetAndDestroy());
      client.pipe(server).pipe(client);
    });
    url.host = await listen(relay);
    const rows = Array.from({ length: 30_000 }, (_, number) => `${number},B,S,1.00`).join("\n");
    const path = file("many.csv", "id,debtor,creditor,amount", rows);
    const { code, stderr } = await setoff(["ingest", path], { env: { DATABASE_URL: url.href } });
    expect(stderr).toMatch(/^setoff: lost the connection to Postgres at .*\n$/);
    expect(code).toBe(1);
  });

  it("migrates once and counts each invoice once when commands race", async () => {
    const { ingest, rows } = await emptyLedger("servers", { migrated: false });
    const summaries = await Promise.all([1, 2, 3].map((own) => ingest(invoice("0", 100), invoice(`${own}`, 100))));
    expect(summaries.map(({ counts }) => counts.added).sort()).toEqual([1, 1, 2]);
    expect(await rows("select version from ledger")).toEqual(["3"]);
  });

  it("lends an advisory lock to one session at a time", async () => {
    const { settings } = await emptyLedger("servers");
    const tryIt = () => withLedger(settings, ({ db }) => tryAdvisoryLock(db, "job"));
    await withLedger(settings, async ({ db }) => {
      expect(await withAdvisoryLock({ db }, "job", tryIt)).toBe(false);
      expect(await tryIt()).toBe(true);
    });
  });
});
