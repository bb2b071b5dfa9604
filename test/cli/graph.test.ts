import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { freshStores, hasServers, runSql } from "../support/stores.js";

test("without Neo4j there is no graph to rebuild", async () => {
  const result = await setoff(["graph", "rebuild"], await freshStores("embedded"));
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("NEO4J_URI") });
});

describe.skipIf(!hasServers)("on servers", () => {
  test("graph rebuild says what the graph then holds", async () => {
    const { env } = await freshStores("servers");
    const input = "id,debtor,creditor,amount,currency\n1,A,B,1000.50,EUR\n2,B,C,2,EUR\n3,A,B,7,JPY\n";
    await setoff(["ingest", "-"], { env, input });
    expect((await setoff(["graph", "rebuild", "--json"], { env })).json().currencies).toEqual([
      { currency: "EUR", invoices: 2, total: "1002.50" },
      { currency: "JPY", invoices: 1, total: "7" },
    ]);
  });

  test("Neo4j, the embedded back end and solve all give the same proposal", async () => {
    const file = join(scratchFolder(), "invoices.csv");
    await setoff(["generate", "--invoices", "1500", "--seed", "4", "--out", file]);
    const goal = ["--inclusion", "0.3", "--strategy", "paper-add", "--json"];
    const figuresOf = (result) => ({ ...result.json().proposals[0], id: 0, seconds: 0 });
    const clear = async ({ env }) => {
      await setoff(["ingest", file], { env });
      const { settlement, financing } = figuresOf(await setoff(["run", ...goal], { env }));
      const query = "select debtor, creditor, amount from setoff.proposal_invoices order by 1, 2, 3";
      return { settlement, financing, invoices: (await setoff(["sql", query, "--json"], { env })).json() };
    };
    const servers = await freshStores("servers");
    const onServers = await clear(servers);
    expect(await clear(await freshStores("embedded"))).toEqual(onServers);
    const { invoices, ...figures } = onServers;
    expect(figuresOf(await setoff(["solve", file, ...goal]))).toMatchObject({ ...figures, invoices: invoices.length });
    const stages = await runSql(servers.env.DATABASE_URL, "select stage from setoff.run_metrics where inclusion > 0");
    expect(stages).toContainEqual({ stage: "paths" });
  });
});
