import { describe, expect, it } from "vitest";
import { ingest, receive } from "../../src/app/intake/ingest.js";
import { release } from "../../src/app/intake/review-documents.js";
import { verifyStored } from "../../src/app/proposals/verify-stored.js";
import { decide } from "../../src/app/settlement/decide.js";
import { repayProposal } from "../../src/app/settlement/loans.js";
import { reverse } from "../../src/app/settlement/reverse.js";
import { ask, listed } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { credit, invoice, refusalOf } from "./ledger-support.js";

const blockedBy = (...obstacles) => ({ code: expect.stringMatching(/_blocked$/), facts: { obstacles } });

describe.each(BACK_ENDS)("undoing a batch (%s)", (backEnd) => {
  it("lets the same invoices come in afresh, and forgets the companies that only it named", async () => {
    const { ingest, undo, open, rows, context } = await openDesk(backEnd);
    await ingest(invoice("0", 100));
    const wrong = await ingest(
      invoice("1", 500, { buyer: "C" }),
      invoice("2", 300, { kind: "held", reason: "factored" }),
    );
    expect(await undo(wrong)).toMatchObject({
      repeated: false,
      contents: { invoices: [{ count: 1, amount: "5.00" }] },
    });
    expect((await undo(wrong)).repeated).toBe(true);
    expect(
      await rows("select company from setoff.companies union all select number from setoff.documents order by 1"),
    ).toEqual(["B", "S"]);
    expect(await rows("select number from setoff.undone_invoices")).toEqual(["1"]);
    await ingest(invoice("1", 500, { buyer: "C", currency: "USD" }));
    expect(await open()).toEqual(["0 B S 1.00", "1 C S 5.00"]);
    expect((await listed(context, "batches", { limit: 5 })).map(({ status }) => status)).toEqual([
      "applied",
      "undone",
      "applied",
    ]);
    expect(
      await rows(
        "select action, actor <> '' as named, after ->> 'status' from setoff.journal where batch_id = 2 order by id",
      ),
    ).toEqual(["ingest true null", "undo true undone"]);
  });

  it("gives a later conflicting document its turn, and takes a mere repeat along", async () => {
    const { deliver, undo, rows } = await openDesk(backEnd);
    const file = (currency) => deliver([invoice("1", 500, { currency })], { label: "nov.csv" });
    await file("EUR");
    await file("EUR");
    await file("USD");
    expect((await undo(1)).repeats).toEqual([2]);
    expect(await rows("select currency, status, in_conflict, batch_id from setoff.invoices")).toEqual([
      "USD open false 3",
    ]);
  });

  it("is refused, naming what rests on it, until that is taken back", async () => {
    const { ingest, pay, settle, run, undo, open, context } = await openDesk(backEnd);
    await ingest(invoice("1", 500), invoice("2", 300), invoice("3", 200));
    await pay("invoice,amount", "1,1.00");
    await ingest(credit("N", 100, ["2"]));
    await ingest(invoice("3", 200), invoice("4", 100));
    const id = await settle();
    await expect(undo(1)).rejects.toMatchObject(
      blockedBy({ proposal_id: id }, { batch_id: 4 }, { batch_id: 3 }, { batch_id: 2 }),
    );
    await reverse(context, id);
    const [published] = (await run()).proposals;
    await decide(context, { id: published.id, status: "published", note: null });
    await expect(undo(4)).rejects.toThrow(`proposal ${published.id} is published with invoice 4`);
    await decide(context, { id: published.id, status: "cancelled", note: null });
    for (const batch of [2, 3, 4]) await undo(batch);
    expect(await open()).toEqual(["1 B S 5.00", "2 B S 3.00", "3 B S 2.00"]);
    await undo(1);
    expect(await open()).toEqual([]);
  });

  it("opens what a payment closed, lets the next payment count, and takes the file again", async () => {
    const { ingest, pay, undo, open, context } = await openDesk(backEnd);
    await ingest(invoice("1", 1000));
    const wrong = await pay("invoice,amount,payment_id", "1,10.00,P1");
    await pay("invoice,amount,payment_id,issue_date", "1,4.00,P2,2026-03-01");
    expect((await ask(context, "batches show", { id: wrong.batchId })).changes).toMatchObject([
      { subject: "invoice", before: { open_amount: "10.00" }, after: { open_amount: "0.00" } },
    ]);
    await undo(wrong);
    expect(await open()).toEqual(["1 B S 6.00"]);
    expect((await pay("invoice,amount,payment_id", "1,10.00,P1")).counts.added).toBe(1);
  });

  it("restores IBANs and limits, unless they have been changed again", async () => {
    const { companies, undo, rows } = await openDesk(backEnd);
    const known = () =>
      rows(
        "select company, iban, credit_limit from setoff.companies left join setoff.credit_limits using (company) order by 1",
      );
    await companies("company,iban,credit_limit", "A,DE89370400440532013000,100");
    const wrong = await companies("company,iban,credit_limit", "A,IT60X0542811101000000123456,900", "B,,5");
    const later = await companies("company,credit_limit", "A,700");
    await expect(undo(wrong)).rejects.toThrow("batch 3 has changed the EUR credit limit of A since");
    await undo(later);
    await undo(wrong);
    expect(await known()).toEqual(["A DE89370400440532013000 100.00"]);
  });

  it("splits what an alias joined, also what came in under it later, unless that was settled", async () => {
    const { ingest, alias, settle, undo, open, context } = await openDesk(backEnd);
    await ingest(invoice("1", 500, { buyer: "X" }));
    const wrong = await alias("alias,company", "X,B");
    await ingest(invoice("2", 300, { buyer: "X" }));
    const id = await settle();
    await expect(undo(wrong)).rejects.toMatchObject(blockedBy({ proposal_id: id }));
    await reverse(context, id);
    await undo(wrong);
    expect(await open()).toEqual(["1 X S 5.00", "2 X S 3.00"]);
  });

  it("puts a released document back, and brings its rival back", async () => {
    const { ingest, mark, undo, rows, context } = await openDesk(backEnd);
    const [{ id }] = (await ingest(invoice("1", 500), invoice("1", 900))).notes;
    await mark("1", "cancelled");
    await undo(await release(context, [id]));
    await mark("1", null);
    expect(await rows("select amount, status, in_conflict from setoff.invoices order by id")).toEqual([
      "5.00 open true",
      "9.00 replaced false",
    ]);
    expect(await rows("select status from setoff.documents")).toEqual(["pending"]);
  });

  it("mends a repayment that was recorded twice, which a reference prevents", async () => {
    const { ingest, settle, repay, undo, loans, context } = await openDesk(backEnd);
    await ingest(invoice("1", 20000));
    const first = await settle();
    const byHand = await repayProposal(context, first);
    await ingest(invoice("2", 90000));
    await settle();
    const twice = await repay("reference,company,amount", "TR-1,B,200.00");
    expect([twice.notes[0].reason, await loans()]).toEqual([
      expect.stringContaining("also recorded by hand"),
      ["B 700.00"],
    ]);
    await undo(twice);
    expect(await loans()).toEqual(["B 900.00"]);
    await undo(byHand);
    await repayProposal(context, first, { reference: "TR-1" });
    expect((await repay("reference,company,amount", "TR-1,B,200.00")).counts.duplicate).toBe(1);
    expect(await loans()).toEqual(["B 900.00"]);
  });
});

describe.each(BACK_ENDS)("reversing a confirmation (%s)", (backEnd) => {
  it("opens its invoices, even under a successor, ends its loans, and lets a bank payment count", async () => {
    const { ingest, pay, settle, open, loans, rows, context } = await openDesk(backEnd);
    await ingest(invoice("1", 500, { transmission: "a" }), invoice("2", 300));
    const id = await settle();
    await ingest(refusalOf("a"), invoice("1", 500, { transmission: "b" }));
    await pay("invoice,amount", "2,3.00");
    expect(await reverse(context, id, "by mistake")).toMatchObject({ proposal: { status: "reversed" }, warning: null });
    expect([await open(), await loans()]).toEqual([["1 B S 5.00"], []]);
    expect(await rows("select sum(settled) from setoff.invoices")).toEqual(["0.00"]);
    expect((await reverse(context, id)).repeated).toBe(true);
    await expect(decide(context, { id, status: "confirmed", note: null })).rejects.toThrow("is reversed");
    await verifyStored(context, id);
  });

  it("is refused once a repayment or a later settlement rests on it", async () => {
    const { ingest, settle, repay, undo, open, context } = await openDesk(backEnd);
    await ingest(invoice("1", 1000));
    const first = await settle({ goal: { budget: "4.00" }, partial: true });
    const second = await settle();
    const repaid = await repay("reference,company,amount", "R,B,1.00");
    await expect(reverse(context, first)).rejects.toMatchObject(
      blockedBy({ proposal_id: second }, { batch_id: repaid.batchId }),
    );
    await undo(repaid);
    await reverse(context, second);
    await reverse(context, first);
    expect(await open()).toEqual(["1 B S 10.00"]);
  });
});

describe.each(BACK_ENDS)("a dry run (%s)", (backEnd) => {
  it("gives just what the real command then does, and stores nothing", async () => {
    const desk = await openDesk(backEnd);
    await desk.ingest(invoice("1", 500));
    const stored = () =>
      desk.rows(
        "select (select count(*) from invoices) as i, (select count(*) from set_aside) as d, (select count(*) from journal) as j",
      );
    const before = await stored();
    const take = async (dryRun) =>
      ingest(
        { ...desk.context, dryRun },
        await receive({ label: "x", documents: [[invoice("1", 900), invoice("2", 100)]] }),
      );
    const rehearsed = await take(true);
    expect(await stored()).toEqual(before);
    expect(await take(false)).toEqual(rehearsed);
  });
});
