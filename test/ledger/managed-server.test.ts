import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { withAdvisoryLock } from "../../src/ledger/advisory-lock.js";
import { changeLedger, readLedger } from "../../src/ledger/change-ledger.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { withRun } from "../../src/ledger/runs/record-run.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { freshStores, hasServers, runSql } from "../support/stores.js";
import { rowsOf } from "./ledger-support.js";

const TERMS = { actor: "test", action: "test", dryRun: false };
const TIMEOUT_MILLISECONDS = 400;
const outlast = () => sleep(2 * TIMEOUT_MILLISECONDS);
const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;

async function databaseWith(...timeouts) {
  const stores = await freshStores("servers");
  const name = new URL(stores.env.DATABASE_URL).pathname.slice(1);
  const statements = timeouts.map((timeout) => `alter database ${name} set ${timeout} = ${TIMEOUT_MILLISECONDS}`);
  await runSql(stores.env.DATABASE_URL, statements.join(";"));
  return stores;
}

/** The test server behind TLS, with a certificate that no known authority has signed. */
async function behindTls(databaseUrl, hostName) {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratchFolder(), name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1".split(" ");
  spawnSync("openssl", [...request, "-subj", `/CN=${hostName}`, "-keyout", key, "-out", cert]);
  const real = new URL(databaseUrl);
  const proxy = createServer((socket) =>
    socket.once("data", () => {
      socket.write("S");
      const secure = new TLSSocket(socket, { isServer: true, key: readFileSync(key), cert: readFileSync(cert) });
      const upstream = connect(Number(real.port), real.hostname).on("error", () => secure.destroy());
      secure.on("error", () => {}).on("close", () => upstream.destroy());
      secure.pipe(upstream).pipe(secure);
    }),
  );
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const url = Object.assign(new URL(real), { host: `localhost:${proxy.address().port}`, search: "" });
  const open = async (rootCertificate = "") => {
    const DATABASE_URL = `${url}?sslmode=verify-full${rootCertificate && `&sslrootcert=${rootCertificate}`}`;
    return (await setoff(["migrate", "--json"], { env: { DATABASE_URL } })).json();
  };
  return { cert, open };
}

describe.skipIf(!hasServers)("a managed server", () => {
  it("does not end a run that is idle, in a transaction or out of one", async () => {
    const { settings } = await databaseWith("idle_session_timeout", "idle_in_transaction_session_timeout");
    const status = await withLedger(settings, (ledger) =>
      withRun(ledger.db, { kind: "run", version: "test", settings: {} }, async () => {
        await readLedger(ledger, outlast);
        await outlast();
        return rowsOf(ledger, "select status from setoff.runs");
      }),
    );
    expect(status).toEqual(["running"]);
  });

  it("does not end a wait for a lock, but still ends a user's slow query", { tags: "slow" }, async () => {
    const { settings, env } = await databaseWith("statement_timeout", "lock_timeout");
    const holds = [
      (ledger, work) => changeLedger(ledger, TERMS, work),
      (ledger, work) => withAdvisoryLock(ledger, "run", work),
    ];
    const waitBehind = async (hold) => {
      const onWait = vi.fn();
      const [waiting] = await withLedger(settings, (ledger) =>
        hold(ledger, async () => {
          const other = withLedger({ ...settings, onWait }, (second) => hold(second, async () => "done")).catch(String);
          await vi.waitUntil(() => onWait.mock.calls.length > 0, { timeout: 30_000 });
          await outlast();
          return [other];
        }),
      );
      return waiting;
    };
    expect(await Promise.all(holds.map(waitBehind))).toEqual(["done", "done"]);
    expect((await setoff(["sql", "select pg_sleep(5)"], { env })).stderr).toContain("statement timeout");
  });

  it.skipIf(!hasOpenssl)("has its certificate checked, and a refusal explained", async () => {
    const { env } = await freshStores("servers");
    const { cert, open } = await behindTls(env.DATABASE_URL, "localhost");
    expect((await open()).error.message).toMatch(/certificate was refused.*sslrootcert=/);
    expect(await open(cert)).toMatchObject({ applied: [] });
    expect((await open(`${cert}.absent`)).error.message).toMatch(/cannot read a certificate.*cert\.pem\.absent/);
    const other = await behindTls(env.DATABASE_URL, "other.invalid");
    expect((await other.open(other.cert)).error.message).toContain("It is for another host");
  });
});
