import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { withLedger } from "../../src/ledger/ledger.js";
import { graphKeyOf } from "../../src/ledger/open-invoices/changes.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { BACK_ENDS, freshStores, hasServers, runCypher } from "../support/stores.js";

const FILES = {
  "march.csv": "id,debtor,creditor,amount\n17,B,S,500.00\n17,B,S,500.00\n17,B,S,600.00\n18,B,S,lots\n19,S,B,80.00\n",
  "paid.csv": "invoice,amount\n17,120.50\n",
  "overpaid.csv": "invoice,amount\n19,90.00\n",
  "members.csv": "company,name,member\nS,Seller Ltd,yes\n",
};

async function operator(backEnd) {
  const { env, settings } = await freshStores(backEnd);
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  return { env, settings, cwd, run: (...args) => setoff(args, { env, cwd }) };
}

describe.each(BACK_ENDS)("the ledger's commands (%s)", (backEnd) => {
  it("report by line what was not taken, exit with 3, and show the rest in SQL", async () => {
    const { run } = await operator(backEnd);
    const ingest = await run("ingest", "march.csv", "missing.csv");
    expect(ingest.code).toBe(3);
    expect(ingest.stdout).toContain("Read 6 documents (batch 1): 2 added, 1 already known, 1 in conflict, 2 rejected.");
    expect(ingest.stdout).toMatch(/conflict #1: march.csv, line 4.*\n {2}rejected: march.csv, line 5/);
    expect((await run("documents", "list")).stdout).toContain("600.00 EUR");
    expect((await run("payments", "import", "overpaid.csv")).code).toBe(3);
    expect((await run("companies", "import", "members.csv")).code).toBe(0);
    const query =
      "select name, open_amount from setoff.invoices join setoff.companies on company = creditor order by id";
    expect((await run("sql", query, "--json")).json()).toEqual([
      { name: "Seller Ltd", open_amount: "500.00" },
      { name: null, open_amount: "0.00" },
    ]);
  });
});

describe.skipIf(!hasServers)("the graph", () => {
  it("follows an ingest, a payment and a dispute", async () => {
    const { run, settings } = await operator("servers");
    await run("ingest", "march.csv");
    await run("payments", "import", "paid.csv");
    await run("invoices", "dispute", "19");
    const ledger = await withLedger(settings, (opened) => graphKeyOf(opened, settings.home));
    const query = "MATCH (:Company {ledger: $ledger})-[invoice:OWES]->() RETURN toString(invoice.amount) AS amount";
    expect(await runCypher(settings.neo4j, query, { ledger })).toEqual([{ amount: "37950" }]);
  });

  it("stops an ingest before anything is written when it refuses the password", async () => {
    const { run, env, cwd } = await operator("servers");
    const refused = await setoff(["ingest", "march.csv"], { env: { ...env, NEO4J_PASSWORD: "hunter2" }, cwd });
    expect(refused.code).toBe(1);
    expect((await run("sql", "select id from setoff.batches", "--json")).json()).toEqual([]);
  });
});
