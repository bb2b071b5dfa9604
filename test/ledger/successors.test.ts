import { describe, expect, it } from "vitest";
import { release } from "../../src/app/intake/review-documents.js";
import { verifyStored } from "../../src/app/proposals/verify-stored.js";
import { decide } from "../../src/app/settlement/decide.js";
import { listed } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { credit, invoice, noticeOf, refusalOf } from "./ledger-support.js";

const sent = (transmission, cents = 61000, rest = {}) => invoice("1", cents, { transmission, ...rest });
const reasonsOf = ({ notes }) => notes.map(({ reason }) => reason).join("\n");

describe.each(BACK_ENDS)("an invoice that takes another's place (%s)", (backEnd) => {
  it("keeps what was settled, so that only a difference is lent again", async () => {
    const { ingest, settle, loans, open, context } = await openDesk(backEnd);
    await ingest(sent("a"));
    const first = await settle();
    expect(reasonsOf(await ingest(refusalOf("a"), sent("b")))).toContain("610.00 EUR of it was already settled");
    expect(await settle()).toBeNull();
    await ingest(refusalOf("b"), sent("c", 70000));
    expect(await open()).toEqual(["1 B S 90.00"]);
    expect(reasonsOf(await ingest(refusalOf("c"), sent("d", 50000)))).toContain("110.00 EUR more was settled");
    expect([await open(), await loans()]).toEqual([[], ["B 610.00"]]);
    await expect(verifyStored(context, first)).resolves.toMatchObject({ status: "confirmed" });
  });

  it("is held if a settled invoice comes again to another buyer", async () => {
    const { ingest, settle, open, context } = await openDesk(backEnd);
    await ingest(sent("a"));
    await settle();
    const { notes } = await ingest(refusalOf("a"), sent("b", 61000, { buyer: "C" }));
    expect([notes[0].outcome, await open()]).toEqual(["held", []]);
    await release(context, [notes[0].id]);
    expect(await open()).toEqual(["1 C S 610.00"]);
  });

  it("keeps a payment that waited for an alias, whatever else is wrong with that file", async () => {
    const { ingest, pay, alias, rows } = await openDesk(backEnd);
    await ingest(invoice("17", 10000, { buyer: "D", seller: "X" }));
    await pay("invoice,debtor,amount", "17,Dold,100.00");
    expect((await alias("alias,company", "Dold,D", "X,C", "Z,Z")).aliases.counts).toMatchObject({
      added: 2,
      rejected: 1,
    });
    expect(await rows("select creditor, status, paid from setoff.invoices order by id")).toEqual([
      "X replaced 0.00",
      "C paid 100.00",
    ]);
    expect(await rows("select status, invoice_id from setoff.payments")).toEqual(["applied 2"]);
  });

  it("merges two companies that both have a history, with their loans and details", async () => {
    const { ingest, settle, alias, companies, repay, loans, open, rows, context, undo } = await openDesk(backEnd);
    await ingest(invoice("1", 10000, { buyer: "Bolt" }), invoice("2", 5000, { buyer: "BOLT" }));
    const id = await settle();
    await companies("company,iban,credit_limit", "BOLT,DE89370400440532013000,999", "Bolt,,160");
    await ingest(invoice("3", 2000, { buyer: "BOLT" }));
    const merge = await alias("alias,company", "BOLT,Bolt");
    expect(reasonsOf(merge.aliases)).toContain("Bolt keeps its EUR credit limit, 160.00, where BOLT had 999.00");
    expect([await open(), await loans()]).toEqual([["3 Bolt S 20.00"], ["Bolt 150.00"]]);
    expect(await rows("select company, iban from setoff.companies order by 1")).toEqual([
      "Bolt DE89370400440532013000",
      "S null",
    ]);
    await settle();
    expect(await loans()).toEqual(["Bolt 150.00"]);
    await repay("reference,company,amount", "R,BOLT,120.00");
    expect(await loans()).toEqual(["Bolt 30.00"]);
    await verifyStored(context, id);
    await undo(merge);
    expect([await open(), await loans()]).toEqual([["3 BOLT S 20.00"], ["BOLT 0.00", "Bolt 30.00"]]);
    expect(await rows("select company from setoff.companies where iban is not null")).toEqual(["BOLT"]);
  });

  it("lets a payment wait for next year's invoice of the same number", async () => {
    const { ingest, pay, rows } = await openDesk(backEnd);
    await ingest(invoice("17", 50000, { issueDate: "2025-03-01" }));
    const paid = (line) => pay("invoice,creditor,amount,paid_on", line);
    await paid("17,S,500.00,2025-04-01");
    expect((await paid("17,S,900.00,2026-02-20")).counts.held).toBe(1);
    await ingest(invoice("17", 90000, { issueDate: "2026-03-01" }));
    expect(await rows("select status, paid from setoff.invoices order by id")).toEqual(["paid 500.00", "paid 900.00"]);
    expect(reasonsOf(await pay("invoice,issue_date,amount", "17,2025-03-01,1.00"))).toBe("overpaid by 1.00 EUR");
  });

  it("makes no debt of a credit note whose invoice turns out to be refused, until that is sent again", async () => {
    const { ingest, open, rows, context } = await openDesk(backEnd);
    await ingest(credit("N", 61000, ["1"], { transmission: "n" }));
    await ingest(sent("a"), refusalOf("a"));
    expect(await rows("select sum(open_amount) from setoff.invoices")).toEqual(["0.00"]);
    expect(await listed(context, "documents")).toMatchObject([{ number: "N", outcome: "held" }]);
    await ingest(sent("b", 70000));
    expect([await open(), await listed(context, "documents")]).toEqual([["1 B S 90.00"], []]);
  });

  it("tells two sendings under one file name apart", async () => {
    const { ingest, open, context } = await openDesk(backEnd);
    await ingest(sent("a"), noticeOf("a", "accepted", "111"));
    await ingest(noticeOf("a", "name-taken", "222"));
    await ingest(invoice("2", 100, { transmission: "b" }), noticeOf("b", "name-taken", "444"));
    expect(await open()).toEqual(["1 B S 610.00"]);
    expect((await listed(context, "documents"))[0].reason).toContain("no receipt shows");
    await ingest(noticeOf("b", "accepted", "333"), noticeOf("a", "refused", "111"));
    expect(await open()).toEqual(["2 B S 1.00"]);
  });

  it("takes a number twice in a year from a seller who says that it recurs", async () => {
    const { ingest, open } = await openDesk(backEnd);
    const on = (issueDate, transmission) => sent(transmission, 61000, { issueDate, numberedByDay: true });
    await ingest(on("2026-03-01", "a"));
    const { counts } = await ingest(
      on("2026-09-01", "b"),
      on("2026-09-01", "c"),
      invoice("1", 61000, { issueDate: "2026-09-01" }),
    );
    expect([counts.added, counts.duplicate, await open()]).toEqual([1, 2, ["1 B S 610.00", "1 B S 610.00"]]);
  });

  it("keeps an invoice in conflict out of runs, and a proposal with it from being confirmed", async () => {
    const { ingest, run, context } = await openDesk(backEnd);
    await ingest(invoice("1", 100000), invoice("2", 500));
    const [{ id }] = (await run()).proposals;
    await ingest(invoice("1", 40000));
    await expect(decide(context, { id, status: "confirmed", note: null })).rejects.toThrow(
      "in conflict with a later document",
    );
    expect(await run()).toMatchObject({
      proposals: [{ total: 500n }],
      leftOut: [{ currency: "EUR", reason: "conflict", invoices: 1, amount: 100000n }],
    });
  });
});
