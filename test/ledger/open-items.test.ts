import { describe, expect, it } from "vitest";
import { release } from "../../src/app/intake/review-documents.js";
import { reverse } from "../../src/app/settlement/reverse.js";
import { emptyDocument } from "../../src/domain/document.js";
import { ask } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { invoice } from "./ledger-support.js";

const row = (number, debtor, creditor, cents) =>
  invoice(number, cents, { buyer: debtor, seller: creditor, issueDate: null });
const by = (reportedBy, number, cents, rest = {}) => invoice(number, cents, { reportedBy, ...rest });

describe.each(BACK_ENDS)("an open-items list (%s)", (backEnd) => {
  it("adds, lowers and closes, and its undo puts all back", async () => {
    const { list, open, settle, loans, undo, rows } = await openDesk(backEnd);
    await list("2026-11-30", "A", "seller", [
      row("1", "B", "A", 100000),
      row("2", "B", "A", 50000),
      row("3", "A", "B", 70000),
    ]);
    const december = () =>
      list("2026-12-31", null, null, [row("1", "B", "A", 40000), row("3", "A", "B", 70000), row("4", "A", "B", 5000)]);
    const taken = await december();
    expect(taken.list).toMatchObject({ companies: ["A"], counts: { new: 1, lowered: 1, closed: 1, unchanged: 1 } });
    await undo(taken);
    expect(await open()).toEqual(["1 B A 1000.00", "2 B A 500.00", "3 A B 700.00"]);
    await december();
    await settle();
    expect([await rows("select settlement from setoff.proposals"), await loans()]).toEqual([["1150.00"], ["A 350.00"]]);
  });

  it("leaves other lists alone, refuses an older one, and needs force to close most", async () => {
    const { list, ingest, open } = await openDesk(backEnd);
    await ingest(invoice("9", 100));
    await list("2026-11-30", "S", "buyer", [row("8", "S", "T", 800)]);
    await list("2026-11-30", "S", "seller", [invoice("1", 500), invoice("2", 300), invoice("3", 200)]);
    await expect(list("2026-10-31", "S", "seller", [invoice("1", 1)])).rejects.toMatchObject({ code: "list_outdated" });
    await expect(list("2026-12-31", "S", "seller", [invoice("1", 500)])).rejects.toThrow("leaves out 2 of the 3");
    await expect(list("2026-12-31", "T", "seller", [invoice("1", 500)])).rejects.toThrow("T is not in every row");
    await list("2026-12-31", "S", "seller", [invoice("1", 500)], true);
    expect(await open()).toEqual(["1 B S 5.00", "8 S T 8.00", "9 B S 1.00"]);
  });

  it("counts a payment once, whichever way it comes first, and a later one on top", async () => {
    const { list, pay, open } = await openDesk(backEnd);
    const listed = (asOf, cents) => list(asOf, "S", "seller", [invoice("1", cents), invoice("2", cents)]);
    await listed("2026-10-31", 1000);
    await pay("invoice,amount,paid_on", "1,6.00,2026-11-10");
    await listed("2026-11-30", 400);
    await pay("invoice,amount,paid_on", "2,6.00,2026-11-10");
    expect(await open()).toEqual(["1 B S 4.00", "2 B S 4.00"]);
    await pay("invoice,amount,paid_on", "2,1.00,2026-12-02");
    expect(await open()).toEqual(["1 B S 4.00", "2 B S 3.00"]);
  });

  it("never settles twice what a list had lowered, when the next has not booked the settlement", async () => {
    const { list, settle, open, context } = await openDesk(backEnd);
    const listed = (asOf, cents) => list(asOf, "S", "seller", [invoice("1", cents)]);
    await listed("2026-08-31", 100000);
    await listed("2026-09-30", 40000);
    const id = await settle();
    expect((await listed("2026-10-31", 40000)).list.counts).toMatchObject({ raised: 0, still_listed: 1 });
    await listed("2026-11-30", 40000);
    expect(await open()).toEqual([]);
    await reverse(context, id);
    expect(await open()).toEqual(["1 B S 400.00"]);
  });

  it("takes nothing off for a payment that an invoice had had before its first list", async () => {
    const { list, pay, open } = await openDesk(backEnd);
    const listed = (asOf) =>
      list(
        asOf,
        "S",
        "seller",
        ["1", "2", "3", "4"].map((number) => invoice(number, 400)),
      );
    await pay("invoice,creditor,amount", "4,S,1.00");
    await listed("2026-10-31");
    await pay("invoice,amount,paid_on", "1,6.00,2026-10-20", "2,4.00,2026-10-20", "3,1.00,2026-11-02");
    expect(await open()).toEqual(["1 B S 4.00", "3 B S 3.00", "4 B S 4.00"]);
    await listed("2026-11-30");
    expect(await open()).toEqual(["1 B S 4.00", "2 B S 4.00", "3 B S 3.00", "4 B S 4.00"]);
  });

  it("counts a credit note that is listed beside the invoice that it names", async () => {
    const { list, open } = await openDesk(backEnd);
    const credit = (number, cents) => invoice(`C${number}`, -cents, { corrects: [{ number, issueDate: null }] });
    await list("2026-09-30", "S", "seller", [invoice("1", 1000), invoice("2", 500), credit("1", 100)]);
    await list("2026-10-31", "S", "seller", [invoice("1", 700), credit("1", 100), credit("2", 50)]);
    expect(await open()).toEqual(["1 B S 6.00", "C2 S B 0.50"]);
    await list("2026-11-30", "S", "seller", [invoice("1", 600), credit("2", 50)]);
    expect(await open()).toEqual(["1 B S 6.00", "C2 S B 0.50"]);
  });

  it("leaves a later credit note as a debt, as far as a list had shown its invoice paid", async () => {
    const { list, ingest, open } = await openDesk(backEnd);
    await ingest(invoice("1", 1000));
    await list("2026-09-30", "S", "seller", [invoice("1", 400)]);
    await ingest(invoice("C1", -500, { issueDate: "2026-10-05", corrects: [{ number: "1", issueDate: null }] }));
    expect(await open()).toEqual(["C1 S B 1.00"]);
    await list("2026-10-31", "S", "seller", [], true);
    expect(await open()).toEqual(["C1 S B 1.00"]);
  });

  it("warns of a day that is far ahead", async () => {
    const { notes } = await (await openDesk(backEnd)).list("2962-11-30", "S", "seller", [invoice("1", 100)]);
    expect(notes).toMatchObject([{ outcome: "warning", reason: expect.stringContaining("far ahead") }]);
  });

  it("agrees with a settlement that was booked, and reports one that was not", async () => {
    const { list, settle, open, context } = await openDesk(backEnd);
    const listed = (asOf, cents) => list(asOf, "S", "seller", [invoice("1", cents)]);
    await listed("2026-09-30", 100000);
    const id = await settle({ goal: { budget: "800.00" }, partial: true });
    expect((await listed("2026-10-31", 100000)).list.differences).toMatchObject([
      { kind: "still_listed", settled: "800.00" },
    ]);
    expect(await listed("2026-11-30", 20000)).toMatchObject({
      counts: { conflict: 0 },
      list: { counts: { unchanged: 1 } },
    });
    expect(await open()).toEqual(["1 B S 200.00"]);
    await reverse(context, id);
    expect(await open()).toEqual(["1 B S 1000.00"]);
  });

  it("closes nothing that it could not read, and takes neither of two figures", async () => {
    const { list, open } = await openDesk(backEnd);
    const listed = (asOf, ...documents) => list(asOf, "S", "seller", documents, true);
    await listed("2026-09-30", invoice("1", 500), invoice("2", 300), invoice("3", 1000));
    await listed("2026-10-31", emptyDocument("in.csv", "error", "no amount"), invoice("3", 600), invoice("3", 400));
    await listed("2026-11-30", invoice("1", 500, { kind: "held", reason: "unknown status" }), invoice("3", 1000));
    expect(await open()).toEqual(["1 B S 5.00", "3 B S 10.00"]);
  });

  it("closes nothing unasked when its rows do not add up to its own total", async () => {
    const { list, deliver, open } = await openDesk(backEnd);
    const kept = [invoice("1", 500), invoice("2", 300)];
    await list("2026-11-30", "S", "seller", [...kept, invoice("3", 200)]);
    const tables = [{ source: "a.csv", columns: [], ignored: [], printedTotal: { totals: {}, agrees: false } }];
    const december = (force) =>
      deliver(kept, { tables, list: { asOf: "2026-12-31", force, owners: [{ company: "S", side: "seller" }] } });
    expect((await december(false)).notes[0].reason).toContain("do not add up");
    expect(await open()).toHaveLength(3);
    await december(true);
    expect(await open()).toHaveLength(2);
  });

  it("lowers an e-invoice to the listed balance, or closes it if the row says paid", async () => {
    const { list, ingest, open } = await openDesk(backEnd);
    await ingest(invoice("2", 300, { transmission: "b" }));
    await list("2026-11-30", "S", "seller", [invoice("1", 400), invoice("2", 0, { kind: "no-debt", reason: "paid" })]);
    expect((await ingest(invoice("1", 1000, { transmission: "a" }))).counts.conflict).toBe(0);
    expect(await open()).toEqual(["1 B S 4.00"]);
  });
});

describe.each(BACK_ENDS)("both sides of an invoice (%s)", (backEnd) => {
  const pairs = [
    [
      ["INV-001", 100],
      ["inv-001", 100],
    ],
    [
      ["0042", 200],
      ["42", 200],
    ],
    [
      ["INV 007", 300],
      ["INV007", 300],
    ],
    [
      ["2026/0009", 350],
      ["20260009", 350],
    ],
    [
      ["5", 400, { issueDate: "2025-12-30" }],
      ["5", 400, { issueDate: "2026-01-04" }],
    ],
    [
      ["CN1", -100],
      ["CN1", 100, { seller: "B", buyer: "S", reportedBy: "seller" }],
    ],
  ];

  it("are one debt when seller and buyer each report it, under either spelling for a payment", async () => {
    const { ingest, pay, open, run } = await openDesk(backEnd);
    await ingest(...pairs.map(([first]) => by("seller", ...first)), by("seller", "only", 7));
    expect((await ingest(...pairs.map(([, second]) => by("buyer", ...second)))).counts).toMatchObject({
      duplicate: 6,
      held: 0,
    });
    expect((await run({}, { eligibility: { matchedOnly: true } })).proposals).toMatchObject([{ total: 1450n }]);
    await pay("invoice,amount", "inv-001,0.25");
    expect(await open()).toContain("INV-001 B S 0.75");
  });

  it("are held as likely duplicates from an unknown side, until a person says otherwise", async () => {
    const { ingest, open, context } = await openDesk(backEnd);
    const { counts, notes } = await ingest(
      ...pairs.flat().map((one) => ({ ...invoice(...one), reportedBy: undefined })),
    );
    expect([counts.added, counts.held, notes[0].reason]).toEqual([
      6,
      6,
      expect.stringContaining("likely a duplicate of INV-001"),
    ]);
    await release(context, [notes[0].id]);
    expect(await open()).toHaveLength(7);
  });

  it("are listed as matched, one-sided with a likely pair, or different", async () => {
    const { ingest, open, context } = await openDesk(backEnd);
    await ingest(
      by("seller", "1", 100),
      by("seller", "A-2", 200),
      by("seller", "3", 300),
      by("seller", "1-23", 5),
      by("seller", "12-3", 6),
    );
    await ingest(by("buyer", "1", 100), by("buyer", "a2", 190), by("buyer", "DOC-9", 300), invoice("4", 400));
    const { invoices, totals } = await ask(context, "reconcile", { company: "B" });
    expect(
      invoices.map(
        (one) => `${one.status} ${one.number} ${one.seller_amount} ${one.buyer_amount} ${one.likely_pair_number}`,
      ),
    ).toEqual([
      "different A-2 2.00 1.90 null",
      "seller_only 3 3.00 null DOC-9",
      "seller_only 1-23 0.05 null null",
      "seller_only 12-3 0.06 null null",
      "buyer_only DOC-9 null 3.00 3",
      "matched 1 1.00 1.00 null",
    ]);
    expect(totals.at(-1)).toEqual({ status: "no_side", currency: "EUR", invoices: 1, open_amount: "4.00" });
    expect((await open()).join()).not.toContain("A-2");
  });
});
