import { describe, expect, it } from "vitest";
import { knownMigrations } from "../../../src/ledger/migrate.js";
import { FIRST_RELEASE, releasedJson, releasedLedger } from "../../support/released.js";
import { BACK_ENDS } from "../../support/stores.js";
import { viewColumnsOf, viewRowsOf } from "../interface.js";

const COLUMNS = releasedJson(FIRST_RELEASE, "columns.json");
const RELEASED_MIGRATIONS = 6;

describe.each(BACK_ENDS)("a ledger written by release 1e47035 (%s)", (backEnd) => {
  it("opens with every view's columns and rows as the release showed them", async () => {
    const { run, query } = await releasedLedger(backEnd);
    expect((await run("migrate")).json().applied).toEqual(knownMigrations().slice(RELEASED_MIGRATIONS));
    expect(await viewColumnsOf(query)).toEqual(expect.arrayContaining(COLUMNS));
    const released = releasedJson(FIRST_RELEASE, `rows-${backEnd}.json`);
    expect(Object.keys(released).filter((view) => released[view].length === 0)).toEqual([]);
    // The one correction: the release took F1 for a new debt when it was sent again after its settlement.
    const corrected = released.invoices.map((row) =>
      row
        .replace(/^(\["12", "F1".*)"610.00", "refused"/, '$1"0.00", "refused"')
        .replace(
          /^(\["29", "F1".*)"610.00", "0.00", "0.00", "0.00", "open"/,
          '$1"0.00", "0.00", "0.00", "610.00", "settled"',
        ),
    );
    expect(await viewRowsOf(query, COLUMNS)).toEqual({ ...released, invoices: corrected });
  });

  it("has proposals that verify, and open ones that confirm", async () => {
    const { run, query } = await releasedLedger(backEnd);
    const succeeds = async (...args) => {
      const { code, stderr } = await run(...args);
      expect(code, `${args.join(" ")}: ${stderr}`).toBe(0);
    };
    const proposals = await query("select id, status from setoff.proposals order by id");
    const open = proposals.filter(({ status }) => ["proposed", "published"].includes(status)).map(({ id }) => id);
    expect([proposals.length, open]).toEqual([8, [5, 6, 7, 8]]);
    for (const { id } of proposals) await succeeds("proposals", "verify", id);
    for (const id of open) await succeeds("proposals", "confirm", id);
    for (const id of open) await succeeds("proposals", "verify", id);

    const stillOpen = "select number from setoff.invoices where status = 'open' order by id";
    expect(await query(stillOpen)).toEqual([{ number: "A4" }, { number: "J1" }]);
    const owed = "select currency, sum(outstanding) as owed from setoff.loans group by currency order by currency";
    expect(await query(owed)).toEqual([
      { currency: "EUR", owed: "393.50" },
      { currency: "JPY", owed: "7000" },
      { currency: "USD", owed: "180.00" },
    ]);
  });

  it("has batches that are undone where their data allows, and otherwise refused with the reason", async () => {
    const { run, query } = await releasedLedger(backEnd);
    const batches = await query("select id, kind, label from setoff.batches");
    const undo = async (label) =>
      (await run("batches", "undo", batches.find((batch) => batch.label === label).id)).json();
    expect((await undo("companies.csv")).error.code).toBe("undo_lacks_data");
    expect((await undo("march.csv")).error.message).toMatch(/older than the journal.*not recorded/);
    expect((await undo("april.csv")).error.message).toMatch(/proposal \d is published with invoice A/);
    expect([await undo("june.csv"), await undo("payments.csv")]).toMatchObject([
      { status: "undone" },
      { status: "undone" },
    ]);
    expect(
      await query("select number, open_amount from setoff.invoices where number in ('M4', 'M5', 'J1') order by id"),
    ).toEqual([
      { number: "M4", open_amount: "100.00" },
      { number: "M5", open_amount: "40.00" },
    ]);
    expect((await run("proposals", "reverse", 1)).json().error.code).toBe("reversal_blocked");
  });
});
