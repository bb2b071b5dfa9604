// Nothing is lost or doubled, whatever happens to a request.
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { HEADER, serve, servedLedger, TRIANGLE_CSV, table } from "../support/served.js";
import { BACK_ENDS, canStartServers, privateStores } from "../support/stores.js";

const invoices = (prefix, count) =>
  table(
    "files",
    `${HEADER}\n${Array.from({ length: count }, (_, n) => `${prefix}${n},C${n % 97},C${(n % 97) + 1 + (n % 7)},${1 + (n % 89)}.00\n`).join("")}`,
  );
const COUNTS = "select (select count(*) from setoff.invoices), (select count(*) from setoff.batches)";

/** Polls a job until it has that step or status. */
async function until(server, token, id, wanted) {
  for (; ; await sleep(10)) {
    const job = (await server.send(token, "jobs show", { id })).json;
    if (wanted.test(`${job.status} ${job.progress?.step}`)) return job;
    if (job.finished_at) throw new Error(`the job ended first: ${JSON.stringify(job)}`);
  }
}

describe.each(BACK_ENDS)("on the %s ledger", (backEnd) => {
  it("clients at once, and retries under one key, do each thing once", { tags: "slow" }, async () => {
    const { server, tokens, rows } = await servedLedger(backEnd, { other: "operator" });
    const ask = (...request) => server.ask(tokens.admin, ...request);
    const thrice = (...request) => Promise.all([1, 2, 3].map(() => ask(...request)));
    const ingests = await Promise.all(
      [0, 1, 2, 3].map((n) => thrice("ingest", {}, { ...invoices(`${n}-`, 50), key: `file-${n}` })),
    );
    for (const answers of ingests)
      expect(new Set(answers.map(({ job }) => `${job.id} ${job.result.added}`)).size).toBe(1);
    expect(await rows(COUNTS)).toEqual(["200 4"]);

    const runs = await Promise.all([1, 2].map(() => ask("run", { inclusion: 0.5, threads: 1 })));
    expect(await rows("select status, count(*) from setoff.proposals group by 1 order by 1")).toEqual([
      "proposed 1",
      "superseded 1",
    ]);
    const latest = { id: Math.max(...runs.map(({ json }) => json.proposals[0].id)) };
    expect((await ask("proposals confirm", latest, { key: "confirm", query: { dry_run: true } })).json.dry_run).toBe(
      true,
    );
    const confirmations = [
      ...(await thrice("proposals confirm", latest, { key: "confirm" })),
      await ask("proposals confirm", latest, { key: "confirm" }),
    ];
    expect(confirmations.map(({ json }) => json)).toEqual(
      Array(4).fill(expect.objectContaining({ status: "confirmed", repeated: false })),
    );
    expect(await rows("select sum(settled) from setoff.invoices")).toEqual([confirmations[0].json.settlement]);

    expect((await ask("proposals reverse", latest, { key: "confirm" })).json.error.code).toBe("idempotency_key_reused");
    expect((await ask("ingest", {}, { ...invoices("other", 50), key: "file-0" })).json.error.code).toBe(
      "idempotency_key_reused",
    );
    expect((await server.ask(tokens.other, "proposals confirm", latest, { key: "confirm" })).json.repeated).toBe(true);
    // A failure does not use up its key, and a token is never kept for a retry.
    expect((await ask("tokens create", { email: "new@example.com" }, { key: "token" })).status).toBe(404);
    await ask("users add", { email: "new@example.com", role: "auditor" });
    expect((await ask("tokens create", { email: "new@example.com" }, { key: "token" })).json.token).toMatch(/^setoff_/);
    expect((await ask("tokens create", { email: "new@example.com" }, { key: "token" })).json.error.code).toBe(
      "answer_lost",
    );
  });

  it("a cancelled job stores nothing, and a stopped server fails its jobs", { tags: "slow" }, async () => {
    const { server, env, tokens, rows } = await servedLedger(backEnd);
    const token = tokens.admin;
    await server.get(token, "ingest", {}, invoices("", 2_000));
    const begin = async () =>
      (await server.send(token, "run", { inclusion: 0.5, time_limit: 100, threads: 1 })).json.id;
    const [running, waiting, queued] = [await begin(), await begin(), await begin()];
    await until(server, token, queued, /^queued/);
    for (const id of [queued, waiting, running]) {
      await server.get(token, "jobs cancel", { id });
      expect(await server.get(token, "jobs show", { id, wait: 60 })).toMatchObject({
        status: "cancelled",
        stored: false,
        error: { code: "stopped" },
      });
    }
    const last = await begin();
    await until(server, token, last, /^running [A-Z]/);
    expect(await server.stop()).toBe(0);
    const next = await serve(env);
    expect(await next.get(token, "jobs show", { id: last })).toMatchObject({
      status: "failed",
      error: { code: "interrupted" },
    });
    expect(await rows("select count(*) from setoff.proposals", next)).toEqual(["0"]);
  });

  it("after a kill a job is whole or failed, and its retry leaves it done once", { tags: "slow" }, async () => {
    let { server, env, tokens, rows } = await servedLedger(backEnd);
    const token = tokens.admin;
    const steps = [/Writing the ledger/, backEnd === "embedded" ? /^succeeded/ : /Writing the graph|^succeeded/];
    const ends = [];
    for (const [done, step] of steps.entries()) {
      const request = { ...invoices(`${done}-`, 4_000), key: `file-${done}` };
      const { id } = (await server.send(token, "ingest", {}, request)).json;
      await until(server, token, id, step);
      await server.stop("SIGKILL");
      server = await serve(env);
      const { status, stored } = await server.get(token, "jobs show", { id });
      const batches = done + Number(status === "succeeded");
      expect([stored, await rows(COUNTS, server)]).toEqual([status === "succeeded", [`${4_000 * batches} ${batches}`]]);
      expect((await server.ask(token, "ingest", {}, request)).job.status).toBe("succeeded");
      expect(await rows(COUNTS, server)).toEqual([`${4_000 * (done + 1)} ${done + 1}`]);
      ends.push(status);
    }
    expect(ends.at(-1)).toBe("succeeded");
  });
});

it.skipIf(!canStartServers())(
  "a server outlives a crash of Postgres, and loses and doubles nothing",
  { tags: "slow" },
  async () => {
    const stores = await privateStores();
    const { server, tokens, rows } = await servedLedger("servers", {}, { stores });
    const token = tokens.admin;
    await server.get(token, "ingest", {}, table("files", TRIANGLE_CSV));
    const request = { ...invoices("x", 20_000), key: "file" };
    const { id } = (await server.send(token, "ingest", {}, request)).json;
    await until(server, token, id, /Writing the ledger/);
    await stores.postgres.crash();
    expect((await server.send(token, "invoices list")).status).toBe(503);
    expect((await server.fetch(null, "/healthz")).status).toBe(503);
    await stores.postgres.start();
    const { status, stored } = await server.get(token, "jobs show", { id, wait: 60 });
    expect([stored, await rows(COUNTS)]).toEqual(status === "failed" ? [false, ["3 1"]] : [true, ["20003 2"]]);
    expect((await server.ask(token, "ingest", {}, request)).job.status).toBe("succeeded");
    expect(await rows(COUNTS)).toEqual(["20003 2"]);
  },
);
