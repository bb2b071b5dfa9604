import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { freshStores } from "../support/stores.js";

const H = "id,debtor,creditor,amount";

async function office(files) {
  const [{ env }, cwd] = [await freshStores("embedded"), scratchFolder()];
  mkdirSync(join(cwd, "drop"));
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(cwd, name), `${lines.join("\n")}\n`);
  const run = (line) => setoff(line.split(" "), { env: { ...env, SETOFF_ACTOR: "treasury" }, cwd });
  const query = async (statement) => (await setoff(["sql", statement, "--json"], { env })).json();
  return { run, query, cwd };
}

describe("at the command line", () => {
  it("a table of invoices is refused as payments unless --map insists, and then can be undone", async () => {
    const invoices = ["Invoice No,Debtor,Creditor,Amount", "1,A,B,100.00", "2,B,C,50.00"];
    const { run, query } = await office({
      "nov.csv": invoices,
      "copy.csv": invoices,
      "paid.csv": ["invoice,debtor,creditor,amount", "1,A,B,100.00"],
    });
    await run("ingest nov.csv");
    const refused = await run("payments import copy.csv");
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('--map "amount=Amount"')]);
    expect((await run("payments import paid.csv --dry-run")).stdout).toMatch(
      /\(batch 2\): 1 applied[\s\S]*nothing was stored/,
    );
    await run("payments import nov.csv --map amount=Amount");
    const rehearsed = await run("batches undo 2 --dry-run");
    const undone = await run("batches undo 2 --note wrong");
    expect(rehearsed.stdout).toBe(`${undone.stdout}This was a dry run: nothing was stored.\n`);
    expect(undone.stdout).toContain("Taken back: 2 payments for 150.00 EUR.");
    expect((await run("batches list --json")).json()).toMatchObject([
      { id: 2, kind: "payments", status: "undone", actor: "treasury" },
      { id: 1, kind: "documents", status: "applied" },
    ]);
    expect(await query("select sum(open_amount) from setoff.invoices")).toEqual([{ sum: "150.00" }]);
    expect((await run("batches show 9 --json")).json().error.code).toBe("unknown_batch");
  });

  it("an undone pull is read again by the next", async () => {
    const { run, query } = await office({ "drop/a.csv": [H, "1,A,B,100.00"] });
    await run("feed pull --folder drop --quiet-seconds 0");
    expect((await run("batches undo 1")).stdout).toContain("The next pull reads its documents again");
    await run("feed pull --folder drop --quiet-seconds 0 --currency USD");
    expect(await query("select currency from setoff.invoices")).toEqual([{ currency: "USD" }]);
  });

  it("a companies file names a limit that matches no company, with the near match", async () => {
    const { run } = await office({
      "in.csv": [H, "1,Bolt,A,1000.00"],
      "companies.csv": ["company,credit_limit", "BOLT,100"],
    });
    await run("ingest in.csv");
    expect((await run("companies import companies.csv")).stdout).toContain(
      "line 2: no invoice names the company BOLT. Is it Bolt?",
    );
  });

  it("a run names such a limit too, if it was imported before the invoices came", async () => {
    const { run } = await office({
      "in.csv": [H, "1,Bolt,A,1000.00"],
      "companies.csv": ["company,credit_limit", "BOLT,100"],
    });
    for (const line of ["companies import companies.csv", "ingest in.csv"]) await run(line);
    expect((await run("run --inclusion 1")).stderr).toContain("BOLT matches no company. Did you mean Bolt?");
  });

  it("a reversal warns of a payment file that was exported", async () => {
    const { run } = await office({
      "in.csv": [H, "1,A,B,100.00"],
      "companies.csv": ["company,name,iban", "B,Bakery,DE89370400440532013000"],
    });
    for (const line of ["ingest in.csv", "companies import companies.csv", "run --inclusion 1", "proposals confirm 1"])
      await run(line);
    await run("proposals export 1 --funder-name Fund --funder-iban IT60X0542811101000000123456");
    const { code, stdout, stderr } = await run("proposals reverse 1 --note mistake");
    expect([code, stdout, stderr]).toEqual([
      0,
      expect.stringContaining("loans of 100.00 EUR are taken back"),
      expect.stringContaining("payment file was exported"),
    ]);
  });

  it("an open-items list prints its differences, a run what it left out, and reconcile saves its rows", async () => {
    const { run, cwd } = await office({
      "nov.csv": [H, "1,B,A,1000.00", "=2,B,A,500.00", "3,A,C,700.00"],
      "dec.csv": [H, "1,B,A,400.00", "=2,B,A,500.00"],
    });
    expect((await run("ingest nov.csv --open-items")).code).toBe(2);
    await run("ingest nov.csv --open-items --as-of 2026-11-30");
    expect((await run("ingest dec.csv --open-items --as-of 2026-12-31")).stdout).toMatch(
      /Open items of A as of 2026-12-31: 1 lowered, 1 closed, 1 unchanged.[\s\S]*lowered +1 +B +A +EUR +400.00 +1,000.00 +400.00/,
    );
    expect((await run("run --inclusion 1 --matched-only")).stdout).toMatch(/not agreed by both sides +2 +900.00 EUR/);
    await run("reconcile --out rows.csv");
    expect(readFileSync(join(cwd, "rows.csv"), "utf8")).toContain("seller_only,'=2,B,A,EUR,500.00,,500.00");
    await run("reconcile --out rows.xlsx");
    const sheet = await run("inspect rows.xlsx --json --map id=number,amount=open_amount");
    expect(sheet.json().map(({ number, amount }) => `${number} ${amount}`)).toEqual(["1 400.00", "=2 500.00"]);
  });
});
