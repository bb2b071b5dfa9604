import { describe, expect, test } from "vitest";
import { freePorts } from "../../scripts/services/processes.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { freshStores, hasServers } from "../support/stores.js";

async function doctor(env) {
  const { code, stdout, json } = await setoff(["doctor", "--json"], { env });
  return { code, stdout, statuses: Object.fromEntries(json().checks.map(({ check, status }) => [check, status])) };
}

test("with no servers doctor passes, and finds that the embedded ledger waits for the disk", async () => {
  const { code, stdout } = await setoff(["doctor"], { env: { SETOFF_HOME: scratchFolder() } });
  expect(code).toBe(0);
  expect(stdout).toMatch(/ledger +ok +embedded in /);
});

test("doctor reports both unreachable servers at once, with neither password", async () => {
  const [postgres, neo4j] = await freePorts(2);
  const result = await doctor({
    DATABASE_URL: `postgres://setoff:s3cret@127.0.0.1:${postgres}/setoff`,
    NEO4J_URI: `bolt://127.0.0.1:${neo4j}`,
    NEO4J_PASSWORD: "s3cret",
  });
  expect(result).toMatchObject({ code: 1, statuses: { node: "ok", ledger: "failed", neo4j: "failed" } });
  expect(result.stdout).not.toContain("s3cret");
});

describe.skipIf(!hasServers)("on servers", () => {
  test("doctor warns of a graph that is behind, and leaves the mending to others", async () => {
    const { env } = await freshStores("servers");
    await setoff(["ingest", "-"], { env: { ...env, NEO4J_URI: "" }, input: "id,debtor,creditor,amount\n1,A,B,5\n" });
    const behind = { code: 0, statuses: { ledger: "ok", neo4j: "ok", graph: "warning" } };
    expect(await doctor(env)).toMatchObject(behind);
    expect(await doctor(env)).toMatchObject(behind);
    await setoff(["graph", "rebuild"], { env });
    expect(await doctor(env)).toMatchObject({ code: 0, statuses: { graph: "ok" } });
  });
});
