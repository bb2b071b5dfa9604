import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { readStoreSettings } from "../../src/app/settings.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { saveTimetable } from "../../src/ledger/schedule/timetable.js";
import { scratchFolder, setoff, startSetoff } from "../support/cli.js";
import { BACK_ENDS, freshStores, hasServers } from "../support/stores.js";

const PATIENTLY = { timeout: 120_000, interval: 100 };
const QUICK = ["--strategy", "paper-add", "--threads", "1"];
const ENDLESS = [...QUICK, "--annealing-iterations", "1000000000"];
const INVOICES = "id,debtor,creditor,amount,currency\n1,a,b,100,EUR\n2,b,a,90,EUR\n3,a,b,7,USD\n4,a,b,9,GBP\n";
/** Twelve hours from now, so that no test meets a night by chance. */
const CRON = ["--cron", `0 ${(new Date().getUTCHours() + 12) % 24} * * *`, "--time-zone", "UTC"];

async function withFeed(backEnd, invoices = INVOICES) {
  const { env } = await freshStores(backEnd);
  const folder = scratchFolder();
  writeFileSync(join(folder, "invoices.csv"), invoices);
  return { ...env, SETOFF_DROP_FOLDER: folder, SETOFF_DROP_QUIET_SECONDS: "0" };
}

function startScheduler(env, args) {
  const scheduler = startSetoff(["schedule", ...args], { env });
  onTestFinished(async () => {
    scheduler.child.kill();
    await scheduler.finished;
  });
  const logs = () => scheduler.output.stderr.split("\n").slice(0, -1).map(JSON.parse);
  const logged = (message) =>
    vi.waitFor(() => logs().find(({ msg }) => msg === message) ?? expect.fail(scheduler.output.stderr), PATIENTLY);
  return { ...scheduler, logs, logged };
}

/** Leaves a ledger whose scheduler has been down for three days. */
function afterDowntime(env) {
  const timetable = { cron: CRON[1], timeZone: "UTC", since: new Date(Date.now() - 3 * 86_400_000) };
  return withLedger(readStoreSettings(env), ({ db }) => saveTimetable(db, timetable));
}

const select = async (env, query) => (await setoff(["sql", query, "--json"], { env })).json();

describe.each(BACK_ENDS)("setoff schedule on %s", { tags: "slow" }, (backEnd) => {
  it("pulls and clears, leaves the ledger free in between, and stops on SIGTERM", async () => {
    const env = await withFeed(backEnd);
    await afterDowntime(env);
    const goals = ["--goal", "EUR=inclusion:1", "--goal", "usd=budget:0"];
    const scheduler = startScheduler(env, [...CRON, "--http-port", "0", ...goals, ...QUICK]);
    const { url } = await scheduler.logged("scheduler started");
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect((await scheduler.logged("night succeeded")).proposals).toMatchObject([
      { currency: "EUR", settlement: "190.00", financing: "10.00" },
      { currency: "USD", settlement: "0.00" },
    ]);
    await scheduler.logged("waiting");
    const status = await setoff(["status", "--json"], { env });
    expect([status.code, status.json()]).toMatchObject([0, { state: "ok", last_run: { proposal_ids: [1, 2] } }]);
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
    expect(await (await fetch(`${url}/metrics`)).text()).toContain('attempts_total{outcome="succeeded"} 1');
    scheduler.child.kill("SIGTERM");
    expect((await scheduler.finished).code).toBe(0);
  });
});

describe.skipIf(!hasServers)("setoff schedule on a shared server", { tags: "slow" }, () => {
  it("wakes for one night after another", async () => {
    const { env } = await freshStores("servers");
    const { logs } = startScheduler(env, ["--cron", "*/2 * * * * *", "--inclusion", "1"]);
    const nights = () => logs().filter(({ msg }) => msg === "night succeeded");
    await vi.waitUntil(() => nights().length >= 2, PATIENTLY);
    expect(Date.parse(nights()[1].due_at)).toBeGreaterThan(Date.parse(nights()[0].due_at));
  });

  it("makes one run of a missed night between two schedulers", async () => {
    const env = await withFeed("servers");
    await afterDowntime(env);
    const missed = await setoff(["status"], { env });
    expect([missed.code, missed.stdout]).toEqual([1, expect.stringContaining("was missed")]);
    const both = [0, 1].map(() => startScheduler(env, [...CRON, "--inclusion", "1", "--retry-seconds", "1", ...QUICK]));
    const isAtRest = ({ logs }) => logs().some(({ until }) => Date.parse(until) > Date.now() + 3_600_000);
    await vi.waitUntil(() => both.every(isAtRest), PATIENTLY);
    expect(await select(env, "select status from setoff.runs")).toEqual([{ status: "succeeded" }]);
    expect((await setoff(["status"], { env })).code).toBe(0);
  });

  it.each(["SIGTERM", "SIGKILL"])("answers while it solves, and runs the night again after %s", async (signal) => {
    const network = await setoff(["generate", "--invoices", "500"]);
    const env = await withFeed("servers", network.stdout);
    await afterDowntime(env);
    const common = [...CRON, "--inclusion", "0.3", "--retry-seconds", "1"];
    const first = startScheduler(env, [...common, ...ENDLESS, "--http-port", "0"]);
    const { url } = await first.logged("scheduler started");
    await first.logged("feed pulled");
    expect((await setoff(["status", "--json"], { env })).json().state).toBe("running");
    expect(await (await fetch(`${url}/metrics`)).text()).toContain("setoff_night_running 1");
    first.child.kill(signal);
    expect((await first.finished).code).toBe(signal === "SIGTERM" ? 0 : null);
    expect(await startScheduler(env, [...common, ...QUICK]).logged("night succeeded")).toMatchObject({ attempt: 2 });
    const runs = await select(env, "select status from setoff.runs where status <> 'failed'");
    expect(runs).toEqual([{ status: "succeeded" }]);
  });

  it("reports a failing night on /healthz and in status", async () => {
    const env = { ...(await withFeed("servers")), SETOFF_DROP_FOLDER: join(scratchFolder(), "absent") };
    await afterDowntime(env);
    const scheduler = startScheduler(env, [...CRON, "--inclusion", "1", "--http-port", "0"]);
    const { url } = await scheduler.logged("scheduler started");
    await scheduler.logged("waiting");
    expect((await fetch(`${url}/healthz`)).status).toBe(503);
    const status = await setoff(["status"], { env });
    expect([status.code, status.stdout]).toEqual([1, expect.stringContaining("the feed folder failed")]);
  });

  it("exits at the start on a wrong password, and does not print it", async () => {
    const { env } = await freshStores("servers");
    const url = Object.assign(new URL(env.DATABASE_URL), { password: "not-the-password" });
    const { code, stderr } = await setoff(["schedule", "--inclusion", "1"], {
      env: { ...env, DATABASE_URL: url.href },
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("cannot connect")]);
    expect(stderr).not.toContain("not-the-password");
  });
});

describe("while the scheduler runs", { tags: "slow" }, () => {
  it("status answers during a night on the embedded ledger, and not from a killed night's note", async () => {
    const env = await withFeed("embedded", (await setoff(["generate", "--invoices", "500"])).stdout);
    writeFileSync(join(env.SETOFF_DROP_FOLDER, "broken.xml"), "<Invoice");
    await afterDowntime(env);
    const scheduler = startScheduler(env, [...CRON, "--inclusion", "0.3", ...ENDLESS]);
    await scheduler.logged("feed pulled");
    const status = async () => (await setoff(["status", "--json"], { env })).json();
    const during = { state: "running", ledger_busy: true, attention: [{ kind: "rejected_file", count: 1 }] };
    await vi.waitFor(async () => expect(await status()).toMatchObject(during), PATIENTLY);
    const { code, stdout } = await setoff(["status"], { env });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/under way.*\n.*as of .*, \d+ seconds? ago/)]);
    const note = readFileSync(join(env.SETOFF_HOME, "ledger.note"));
    scheduler.child.kill("SIGTERM");
    await scheduler.finished;
    writeFileSync(join(env.SETOFF_HOME, "ledger.note"), note);
    expect(await status()).toMatchObject({ state: "failed", ledger_busy: false });
  });

  it("the metrics follow what needs a person between nights, on the address that is set", async () => {
    const { env } = await freshStores(BACK_ENDS.at(-1));
    const host = process.platform === "linux" ? "127.0.0.2" : "127.0.0.1";
    const flags = [...CRON, "--inclusion", "1", "--http-port", "0", "--status-seconds", "1"];
    const scheduler = startScheduler({ ...env, SETOFF_HTTP_HOST: host }, flags);
    const { url } = await scheduler.logged("scheduler started");
    expect(new URL(url).hostname).toBe(host);
    await scheduler.logged("waiting");
    const metrics = async () => (await fetch(`${url}/metrics`)).text();
    expect(await metrics()).toContain('setoff_attention{kind="rejected_file"} 0');
    await setoff(["ingest", "-"], { env, input: "<Invoice" });
    await vi.waitFor(async () => expect(await metrics()).toContain('{kind="rejected_file"} 1'), PATIENTLY);
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  });
});

describe("from system cron", { tags: "slow" }, () => {
  it("--once runs a night only once", async () => {
    const env = await withFeed(BACK_ENDS.at(-1));
    for (let call = 0; call < 2; call++) {
      const once = await setoff(["schedule", "--once", "--inclusion", "1", "--json", ...CRON, ...QUICK], { env });
      expect([once.code, once.json().last_run]).toMatchObject([0, { id: 1, proposal_ids: [1, 2, 3] }]);
    }
  });

  it("a plain run counts as the night's", async () => {
    const { env } = await freshStores(BACK_ENDS.at(-1));
    expect((await setoff(["status", ...CRON], { env })).code).toBe(1);
    await setoff(["run", "--inclusion", "1"], { env });
    expect((await setoff(["status", ...CRON], { env })).code).toBe(0);
    const once = await setoff(["schedule", "--once", "--inclusion", "1", "--json", ...CRON], { env });
    expect(once.json()).toMatchObject({ last_night: null, last_run: { id: 1 } });
  });
});

it.each([
  [[], "give a goal"],
  [["--goal", "JPY=budget:1.50"], "decimals"],
  [["--goal", "EUR=inclusion:1", "--currencies", "USD"], "USD has no goal"],
  [["--inclusion", "1", "--cron", "nightly"], "--cron"],
])("setoff schedule %j is wrong usage", async (args, message) => {
  const { code, stderr } = await setoff(["schedule", ...args], { env: { SETOFF_HOME: scratchFolder() } });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
