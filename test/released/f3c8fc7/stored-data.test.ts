import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { knownMigrations } from "../../../src/ledger/migrate.js";
import { releasedJson, releasedLedger, SECOND_RELEASE, withCommands } from "../../support/released.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";
import { viewColumnsOf, viewRowsOf } from "../interface.js";

const COLUMNS = releasedJson(SECOND_RELEASE, "columns.json");
const EXPORT = fileURLToPath(new URL("./fixtures/export.gz", import.meta.url));
const LATER_MIGRATIONS = knownMigrations().filter((name) => Number.parseInt(name, 10) > 15);

describe.each(BACK_ENDS)("a ledger written by release f3c8fc7 (%s)", (backEnd) => {
  it("opens with every view's columns and rows as the release showed them", async () => {
    const { run, query } = await releasedLedger(backEnd, SECOND_RELEASE);
    expect((await run("migrate")).json().applied).toEqual(LATER_MIGRATIONS);
    expect(await viewColumnsOf(query)).toEqual(expect.arrayContaining(COLUMNS));
    const released = releasedJson(SECOND_RELEASE, `rows-${backEnd}.json`);
    expect(Object.keys(released).filter((view) => released[view].length === 0)).toEqual([]);
    expect(await viewRowsOf(query, COLUMNS)).toEqual(released);
  });

  it("comes in from its export with the same rows", async () => {
    const { run, query } = withCommands(await freshStores(backEnd));
    expect((await run("ledger", "import", EXPORT)).json().migrated).toEqual(LATER_MIGRATIONS);
    const rows = await viewRowsOf(query, COLUMNS);
    const journal = rows.journal.filter((row) => !row.includes('"import ledger"'));
    expect({ ...rows, journal }).toEqual(releasedJson(SECOND_RELEASE, "rows-servers.json"));
  });

  it("has proposals that verify, and goes on from where it stood", async () => {
    const { run, query } = await releasedLedger(backEnd, SECOND_RELEASE);
    const succeeds = async (...args) => {
      const { code, stderr } = await run(...args);
      expect(code, `${args.join(" ")}: ${stderr}`).toBe(0);
    };
    const undo = async (label) => {
      const [{ id }] = await query(`select min(id) as id from setoff.batches where label = '${label}'`);
      await succeeds("batches", "undo", id);
    };
    const openIn = async (...currencies) => {
      const open = `select number || ' ' || open_amount as line from setoff.invoices
        where status = 'open' and currency = any ('{${currencies}}') order by id`;
      return (await query(open)).map(({ line }) => line);
    };
    const kept = await query("select id from setoff.proposals except select proposal_id from setoff.pruned_proposals");
    expect(kept).toHaveLength(11);
    for (const { id } of kept) await succeeds("proposals", "verify", id);
    expect((await run("proposals", "verify", 3)).json().error.code).toBe("proposal_pruned");

    await succeeds("proposals", "confirm", 14);
    expect(await openIn("SEK")).toEqual(["L-001 200.00", "L-002 110.00", "L-004 75.00", "V-77 75.00"]);
    await undo("vendors-october.csv");
    expect(await openIn("SEK")).toEqual(["L-001 200.00", "L-002 110.00", "L-004 75.00"]);

    expect((await run("proposals", "reverse", 10)).json().error.code).toBe("reversal_blocked");
    await undo("pay-ins.csv");
    await succeeds("proposals", "reverse", 10);
    // The bank payment that had found N1 settled now pays it.
    expect(await openIn("CHF", "GBP")).toEqual(["N2 700.00", "N3 300.00", "N4 55.55"]);
  });
});
