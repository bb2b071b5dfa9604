import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { allOperations } from "../../src/operations/catalogue.js";
import { setoff } from "../support/cli.js";
import { releasedFixture, SECOND_RELEASE } from "../support/released.js";
import { IBANS, servedLedger, TRIANGLE_CSV, table } from "../support/served.js";
import { BACK_ENDS } from "../support/stores.js";

/** Sends the headers and some of a body, and gives the status that comes before the rest is sent. */
async function earlyStatus(url, headers, begin) {
  const request = httpRequest(url, { method: "POST", headers }).on("error", () => {});
  request.write(begin);
  const [response] = await once(request, "response");
  request.destroy();
  return response.statusCode;
}

it("refuses what is too large, too often or malformed, each with its code", async () => {
  const { server, env, tokens } = await servedLedger(
    "embedded",
    { member: "member A" },
    { args: ["--max-upload", "1", "--rate-limit", "40"] },
  );
  const authorization = `Bearer ${tokens.admin}`;
  const ingests = `${server.url}/api/v1/ingests`;
  const form = { "content-type": "multipart/form-data; boundary=b" };
  const part = `--b\r\nContent-Disposition: form-data; name="files"; filename="big.csv"\r\n\r\n`;
  expect(await earlyStatus(ingests, { ...form, authorization, "content-length": 2 ** 33 }, part)).toBe(413);
  expect(await earlyStatus(ingests, { ...form, authorization }, part + "x".repeat(2 ** 20 + 2 ** 17))).toBe(413);
  expect(await earlyStatus(ingests, form, part)).toBe(401);
  expect(await earlyStatus(ingests, { authorization, host: "rebound.example" }, "")).toBe(403);

  const post = (path, body, type = "application/json") => [
    path,
    { method: "POST", body, headers: { "content-type": type } },
  ];
  const refusals = [
    [post("runs", "{"), 400, "invalid_usage"],
    [post("runs", "[]"), 400, "invalid_usage"],
    [post("runs", "inclusion=1", "application/x-www-form-urlencoded"), 400, "invalid_usage"],
    [post("runs", '{"budget": 5}'), 400, "invalid_usage"],
    [post("runs", '{"inclusion": 1, "limits": "/etc/passwd"}'), 400, "invalid_usage"],
    [post("runs?dry_run=true", '{"inclusion": 1}'), 400, "invalid_usage"],
    [post("proposals/1/confirmation", '{"dry_run": true}'), 400, "invalid_usage"],
    [post("proposals/1/confirmation?dry_run=yes", ""), 400, "invalid_usage"],
    [post("proposals/1/confirmation", '{"note": "\\u0000"}'), 400, "invalid_usage"],
    [post("proposals/1/confirmation", ""), 404, "unknown_proposal"],
    [post("ingests", part, form["content-type"]), 400, "invalid_usage"],
    [post("ingests", "{}"), 400, "invalid_usage"],
    [post("queries", JSON.stringify({ query: "x".repeat(2 ** 20) })), 413, "request_too_large"],
    [["invoices?cursor=nonsense"], 400, "invalid_usage"],
    [["invoices?limit=1001"], 400, "invalid_usage"],
    [["invoices/%ff"], 400, "invalid_usage"],
    [[`invoices?number=${"x".repeat(20_000)}`], 413, "request_too_large"],
    [["invoices/disputes"], 405, "method_not_allowed"],
    [["runs"], 405, "method_not_allowed"],
    [["nothing"], 404, "unknown_route"],
  ];
  for (const [[path, init], ...expected] of refusals) {
    const { status, json } = await server.fetch(tokens.admin, `/api/v1/${path}`, init);
    expect([path, init?.body?.slice(0, 50), status, json.error.code]).toEqual([
      path,
      init?.body?.slice(0, 50),
      ...expected,
    ]);
  }
  expect((await server.ask(tokens.admin, "feed pull", { folder: env.SETOFF_HOME })).status).toBe(403);
  expect(readdirSync(join(env.SETOFF_HOME, "requests"))).toEqual([]);

  for (const [token, allowed, status] of [
    [tokens.member, 40, 200],
    ["guess", 59, 401],
  ]) {
    const flood = await Promise.all(Array.from({ length: 80 }, () => server.send(token, "users me")));
    expect(flood.map((answer) => answer.status).sort()).toEqual([
      ...Array(allowed).fill(status),
      ...Array(80 - allowed).fill(429),
    ]);
    expect(Number(flood.find((answer) => answer.status === 429).headers.get("retry-after"))).toBeGreaterThan(0);
  }
  expect((await server.send(tokens.admin, "users me")).status).toBe(200);

  const { json: document } = await server.fetch(null, "/api/v1/openapi.json");
  expect([document.openapi, Object.values(document.paths).flatMap(Object.keys).length]).toEqual([
    "3.1.0",
    (await allOperations()).length,
  ]);
});

describe.each(BACK_ENDS)("on the %s ledger", (backEnd) => {
  it("a change of role and a revocation hold from the next request, and SQL shows no credential", async () => {
    const { server, tokens, shell, rows } = await servedLedger(backEnd, { clerk: "operator" });
    const { job } = await server.ask(tokens.clerk, "ingest", {}, table("files", TRIANGLE_CSV));
    const queries = [
      "select * from setoff_access.tokens",
      'select * from U&"setoff\\005faccess".tokens',
      "select query_to_xml('select * from setoff_' || 'access.tokens', true, true, '')",
      "select set_config('role', 'none', true)",
      "table pg_authid",
    ];
    for (const query of queries) {
      expect((await server.ask(tokens.clerk, "sql", { query })).json.error.code).toBe("query_refused");
      expect((await shell("sql", query)).code).toBe(1);
    }
    expect((await server.ask(tokens.clerk, "sql", { query: "select * from tokens" })).json.error.code).toBe(
      "query_failed",
    );
    expect(await rows("select count(*) as payments_status from setoff.payments")).toEqual(["0"]);
    expect((await rows("select journal::text from setoff.journal")).join()).not.toMatch(/setoff_\S{43}/);

    await shell("users", "set", "clerk@example.com", "--role", "member", "--company", "A");
    expect((await server.send(tokens.clerk, "batches list")).status).toBe(403);
    expect((await server.send(tokens.clerk, "jobs show", { id: job.id })).status).toBe(404);
    await shell("tokens", "revoke", "2");
    expect((await server.send(tokens.clerk, "users me")).status).toBe(401);
  });

  it("given a goal it runs the nights, and serves their metrics", async () => {
    const { server, tokens, rows } = await servedLedger(
      backEnd,
      {},
      { args: ["--inclusion", "1", "--threads", "1", "--cron", "*/2 * * * * *"] },
    );
    await server.get(tokens.admin, "ingest", {}, table("files", TRIANGLE_CSV));
    const proposed =
      "select financing from setoff.proposals where status = 'proposed' and run_id in (select run_id from setoff.nights)";
    await vi.waitFor(async () => expect(await rows(proposed)).toEqual(["20.00"]), { timeout: 60_000, interval: 200 });
    await vi.waitFor(
      async () => expect((await server.fetch(null, "/metrics")).text).toMatch(/outcome="succeeded"} [1-9]/),
      10_000,
    );
    expect((await server.fetch(null, "/healthz")).status).toBe(200);
    expect(await server.stop()).toBe(0);
  });

  it("an older release's export goes into a ledger that has users, and keeps them", async () => {
    const { server, tokens, rows } = await servedLedger(backEnd);
    const exported = releasedFixture(SECOND_RELEASE, "export.gz");
    const { invoices, migrated } = await server.get(tokens.admin, "ledger import", {}, table("file", exported));
    expect([invoices > 0, migrated[0]]).toEqual([true, "016_access"]);
    expect(await rows("select action from setoff.journal order by id desc limit 3")).toEqual([
      "import ledger",
      "create token",
      "add user",
    ]);
    expect((await server.get(tokens.admin, "invoices list", { limit: 1 })).items).toHaveLength(1);
  });
});

it("a server says when its port is taken, and a killed one's address is not used", async () => {
  const { server, env, shell } = await servedLedger("embedded");
  expect(JSON.parse(readFileSync(join(env.SETOFF_HOME, "server.json"), "utf8")).url).toBe(server.url);
  const taken = await setoff(["serve", "--json", "--port", new URL(server.url).port], {
    env: { SETOFF_HOME: join(env.SETOFF_HOME, "other") },
  });
  expect([taken.code, taken.json().error.code]).toEqual([1, "port_unavailable"]);
  await server.stop("SIGKILL");
  expect((await shell("users", "list", "--json")).json().users).toHaveLength(1);
});

it("a member downloads its statement in each format, with the stored terms", async () => {
  const { server, tokens } = await servedLedger("embedded", { member: "member A" });
  const operate = (...request) => server.get(tokens.admin, ...request);
  const download = (format) => server.ask(tokens.member, "statements download", { company: "A", id: 1, format });
  await operate("ingest", {}, table("files", TRIANGLE_CSV));
  await operate("scheme set", { terms: { "operator-name": "Centre", "operator-iban": IBANS[0] } });
  await operate("run", { netting: true });
  await operate("proposals publish", { id: 1 });
  expect((await download("bookings")).json.error.code).toBe("unknown_file");
  await operate("proposals confirm", { id: 1 });
  for (const [format, name, content] of [
    ["html", "statement-1-A.html", IBANS[0]],
    ["csv", "statement-1-A.csv", "net_position"],
    ["bookings", "booking-1-A.csv", "clearing"],
  ]) {
    const { headers, text } = await download(format);
    expect(headers.get("content-disposition")).toContain(name);
    expect(text.replaceAll(" ", "")).toContain(content);
  }
});
