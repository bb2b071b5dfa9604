import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { withContext } from "../../../dist/app/context.js";
import { ingest, receive } from "../../../dist/app/intake/ingest.js";
import { readNightlyJob } from "../../../dist/app/status/nightly-job.js";
import { defaultSolveOptions } from "../../../dist/engine/solve-options.js";
import { readDocuments } from "../../../dist/feeds/read-documents.js";
import { sql } from "../../../dist/ledger/kysely.js";
import { withLedger } from "../../../dist/ledger/ledger.js";
import { openVisit } from "../../../dist/scheduler/open-visit.js";
import { scratchFolder } from "../../support/cli.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

const INVOICES = "id,debtor,creditor,amount\n1,a,b,100\n2,b,a,90\n";

/** A scheduler's visits at chosen times of day in 2030, with the timetable recorded on 1 March at noon. */
async function scheduled(backEnd, environment = {}) {
  const { settings } = await freshStores(backEnd);
  const plan = {
    stores: settings,
    timetable: { cron: "0 2 * * *", timeZone: "UTC" },
    job: { ...readNightlyJob(), feed_attempts: 3 },
    request: { options: { ...defaultSolveOptions({ inclusion: 1 }), strategy: "paper-add", threads: 1 } },
    readOptions: {},
  };
  const at = (time) => new Date(`2030-${time}Z`);
  const visit = (time, { occasion = "due", log = () => {}, signal = new AbortController().signal, ...changes } = {}) =>
    openVisit({ ...plan, ...changes }, occasion, { now: () => at(time), log, environment, signal });
  const query = (text) => withLedger(settings, async ({ db }) => (await sql.raw(text).execute(db)).rows);
  await visit("03-01T12:00", { occasion: "start" });
  return { settings, at, visit, query };
}

describe.each(BACK_ENDS)("the night on %s", (backEnd) => {
  it("runs once, and once more for all the nights of a downtime", async () => {
    const { at, visit, query } = await scheduled(backEnd);
    expect(await visit("03-01T12:01")).toMatchObject({ outcome: "idle", wakeAt: at("03-02T02:00") });
    expect(await visit("03-02T02:00")).toMatchObject({ outcome: "succeeded", wakeAt: at("03-03T02:00") });
    expect(await visit("03-02T02:05")).toMatchObject({ outcome: "idle", status: { state: "ok" } });
    expect((await visit("03-07T09:00", { occasion: "start" })).status.state).toBe("missed");
    expect(await visit("03-07T09:00")).toMatchObject({ outcome: "succeeded", status: { state: "ok" } });
    expect(await query("select due_at, run_id from setoff.nights order by 1")).toEqual([
      { due_at: at("03-02T02:00"), run_id: 1 },
      { due_at: at("03-07T02:00"), run_id: 2 },
    ]);
  });

  it("waits ever longer for a failing feed, then clears without it and says so", async () => {
    const folder = join(scratchFolder(), "absent");
    const { at, visit, query } = await scheduled(backEnd, {
      SETOFF_DROP_FOLDER: folder,
      SETOFF_DROP_QUIET_SECONDS: "0",
    });
    expect(await visit("03-02T02:00")).toMatchObject({ outcome: "failed", wakeAt: at("03-02T02:01") });
    expect(await visit("03-02T02:00:30")).toMatchObject({ outcome: "idle", status: { state: "failed" } });
    expect(await visit("03-02T02:01")).toMatchObject({ outcome: "failed", wakeAt: at("03-02T02:03") });
    const { outcome, status } = await visit("03-02T02:03");
    expect([outcome, status.problem]).toEqual(["succeeded", expect.stringContaining("without every feed")]);
    mkdirSync(folder);
    writeFileSync(join(folder, "invoices.csv"), INVOICES);
    expect((await visit("03-03T02:00")).status.state).toBe("ok");
    expect(await query("select financing from setoff.proposals")).toEqual([{ financing: "10.00" }]);
  });

  it("stores no proposal unless the night is marked done with it", async () => {
    const { settings, visit, query } = await scheduled(backEnd);
    const file = join(scratchFolder(), "invoices.csv");
    writeFileSync(file, INVOICES);
    await withContext(settings, {}, (context) =>
      receive({ label: file, documents: readDocuments([file], {}) }).then((delivery) => ingest(context, delivery)),
    );
    await query("alter table nights add constraint fails_once check (status <> 'succeeded' or attempts > 1)");
    expect((await visit("03-02T02:00")).outcome).toBe("failed");
    expect((await visit("03-02T02:01")).outcome).toBe("succeeded");
    expect(await query("select run_id from setoff.proposals")).toEqual([{ run_id: 2 }]);
  });

  it("is taken up at once after a stop, and after its back-off when it was killed", async () => {
    const { visit, query } = await scheduled(backEnd);
    const stopping = new AbortController();
    const stopped = await visit("03-02T02:00", { signal: stopping.signal, log: () => stopping.abort() });
    expect(stopped).toMatchObject({ outcome: "stopped", wakeAt: new Date("2030-03-02T02:00Z") });
    await query("update nights set status = 'running', error = null, retry_at = '2030-03-02T02:01Z'");
    expect(await query("select status from setoff.nights")).toEqual([{ status: "failed" }]);
    expect((await visit("03-02T02:00:30")).outcome).toBe("idle");
    expect((await visit("03-02T02:01")).status.lastNight).toMatchObject({ status: "succeeded", attempts: 2 });
  });
});

it("does not run a second time on the day its hour is moved", async () => {
  const { at, visit } = await scheduled(BACK_ENDS.at(-1));
  await visit("03-02T02:00");
  const timetable = { cron: "0 3 * * *", timeZone: "UTC" };
  await visit("03-02T12:00", { occasion: "start", timetable });
  expect(await visit("03-02T12:00", { timetable })).toMatchObject({ outcome: "idle", wakeAt: at("03-03T03:00") });
});

it("reads its limits file anew each night, fails without it, and logs a row that matches no company", async () => {
  const [folder, file] = [scratchFolder(), join(scratchFolder(), "limits.csv")];
  writeFileSync(join(folder, "invoices.csv"), INVOICES);
  const { visit } = await scheduled(BACK_ENDS.at(-1), { SETOFF_DROP_FOLDER: folder, SETOFF_DROP_QUIET_SECONDS: "0" });
  const request = { options: { ...defaultSolveOptions({ inclusion: 1 }), partial: true }, limits: { file } };
  expect((await visit("03-02T02:00", { request })).status.lastRun.error).toContain("limits.csv");
  writeFileSync(file, "company,limit\nA,4\n");
  const logged = {};
  await visit("03-02T02:01", { request, log: ({ message, fields }) => Object.assign(logged, { [message]: fields }) });
  expect(logged).toMatchObject({
    "limits match no company": { unmatched_limits: [{ company: "A", caps: ["a"] }] },
    "night succeeded": { proposals: [{ financing: "4.00" }] },
  });
});
