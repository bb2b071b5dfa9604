import { describe, expect, it } from "vitest";
import { ingest as ingestDelivery, receive } from "../../src/app/intake/ingest.js";
import { mark } from "../../src/app/intake/mark-invoices.js";
import { dismiss, release } from "../../src/app/intake/review-documents.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { call, contextOn, listed } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { credit, emptyLedger, invoice, refusalOf } from "./ledger-support.js";

const marking = (invoices, mark, rest = {}) => ({ invoices, mark, byId: false, creditor: null, reason: null, ...rest });
const factored = (number, cents, rest = {}) => invoice(number, cents, { kind: "held", reason: "factored", ...rest });

describe.each(BACK_ENDS)("ingest (%s)", (backEnd) => {
  it("tells a duplicate from a conflict, another year and a credit note of the same number", async () => {
    const { ingest, open, rows } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500));
    const { counts } = await ingest(
      invoice("1", 500, { source: "other.csv", issueDate: null }),
      invoice("1", 501),
      invoice("1", 501, { source: "copy.xml" }),
      invoice("1", 500, { buyer: "C" }),
      invoice("1", 700, { issueDate: "2027-01-01" }),
      invoice("1", -100),
    );
    expect(counts).toMatchObject({ added: 2, duplicate: 1, conflict: 3 });
    expect(await open()).toEqual(["1 B S 5.00", "1 B S 7.00", "1 S B 1.00"]);
    const found = `select sighting.source, amount, reason from setoff.documents
      join setoff.document_sources sighting on document_id = id where amount = 5.01 order by 1`;
    const reason = "the seller already has this number, for 5.00 EUR to B (in.xml)";
    expect(await rows(found)).toEqual([`copy.xml 5.01 ${reason}`, `in.xml 5.01 ${reason}`]);
  });

  it("takes a credit off its invoices whichever comes first, and owes the rest the other way", async () => {
    const { ingest, open } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500), credit("N1", 800, ["1", "2"]), credit("N2", 100, ["2"], { buyer: "C" }));
    expect(await open()).toEqual(["N1 S B 3.00", "N2 S C 1.00"]);
    await ingest(invoice("2", 1000));
    expect(await open()).toEqual(["N2 S C 1.00", "2 B S 7.00"]);
  });

  it("keeps nothing when the stream or the work alongside it fails", async () => {
    const { settings, rows } = await emptyLedger(backEnd);
    async function* broken() {
      yield Array.from({ length: 3000 }, (_, number) => invoice(`${number}`, 100));
      throw new Error("cut off");
    }
    const alongside = () => Promise.reject(new Error("no cursor"));
    await withLedger(settings, async (ledger) => {
      const deliver = async ({ documents, alongside }) =>
        ingestDelivery(contextOn(settings, ledger), await receive({ label: "test", documents }), alongside);
      await expect(deliver({ documents: broken() })).rejects.toThrow("cut off");
      await expect(deliver({ documents: [[invoice("1", 100)]], alongside })).rejects.toThrow("no cursor");
    });
    expect(await rows("select id from invoices union all select id from batches")).toEqual([]);
  });

  it("rejects what Postgres could not store without losing the rest, and keeps odd text as it is", async () => {
    const { ingest, open } = await emptyLedger(backEnd);
    const odd = "\\N\t'); --\r\n\\.";
    const { counts } = await ingest(
      invoice("nul\0", 100),
      invoice("x".repeat(401), 100),
      invoice("1", 100, { issueDate: "2026-02-30" }),
      invoice("2", 2 ** 53),
      invoice("3", 100, { seller: "\ud800" }),
      invoice(odd, 100, { seller: "😀" }),
    );
    expect(counts).toMatchObject({ added: 1, rejected: 5 });
    expect(await open()).toEqual([`${odd} B 😀 1.00`]);
  });

  it("withdraws an invoice that is refused later, and takes it when it is sent again", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    const first = invoice("1", 500, { transmission: "a" });
    await ingest(first, invoice("2", 300, { transmission: "a" }));
    expect((await ingest(refusalOf("a", "1"))).notes.map(({ reason }) => reason).join()).toContain("withdrawn");
    expect((await ingest(first)).counts["no-debt"]).toBe(1);
    const echoes = await ingest(invoice("1", 500, { source: "export.csv" }), credit("N", 500, ["1"]));
    expect(echoes.counts.held).toBe(2);
    expect(await open()).toEqual(["2 B S 3.00"]);
    await ingest(invoice("1", 600, { transmission: "b" }));
    expect(await open()).toEqual(["2 B S 3.00", "1 B S 1.00"]);
    expect((await call(settings, listed, "documents")).map(({ source }) => source)).toEqual(["export.csv"]);
  });

  it("lets an invoice that was sent again before the refusal take over, with its credit", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500, { transmission: "a" }), invoice("2", 300, { transmission: "a" }));
    const resent = [invoice("1", 500, { transmission: "b" }), invoice("2", 400, { transmission: "b" })];
    await ingest(...resent, credit("N", 100, ["1"]));
    await ingest(refusalOf("a"));
    expect(await open()).toEqual(["1 B S 4.00", "2 B S 4.00"]);
    expect(await call(settings, listed, "documents")).toEqual([]);
  });

  it("undoes a refused credit note, and disputes a table's copy of a refused invoice", async () => {
    const { ingest, rows } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500), credit("N", 200, ["1"], { transmission: "n" }), invoice("2", 300));
    await ingest(invoice("2", 300, { transmission: "a" }));
    await ingest(refusalOf("n"), refusalOf("a"));
    expect(await rows("select number, status, open_amount from setoff.invoices order by id")).toEqual([
      "1 open 5.00",
      "N refused 0.00",
      "2 disputed 3.00",
    ]);
  });

  it("releases or dismisses held documents, and does not ask about them again", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    const nameless = { ...factored("3", 100), buyer: { id: null, name: "Acme" } };
    const batch = [factored("1", 500), factored("2", 300), nameless];
    const [one, two, three] = (await ingest(...batch)).notes.map(({ id }) => id);
    await expect(call(settings, release, [one, three])).rejects.toThrow("the buyer has no id");
    expect(await open()).toEqual([]);
    await call(settings, release, [one]);
    await call(settings, release, [one]);
    expect(await call(settings, dismiss, [two])).toEqual([two]);
    await expect(call(settings, dismiss, [one])).rejects.toThrow("already released");
    expect((await ingest(...batch)).counts).toMatchObject({ duplicate: 2, held: 1 });
    expect(await open()).toEqual(["1 B S 5.00"]);
  });

  it("lets a conflicting document replace an invoice only once that is cancelled", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    const batch = [invoice("1", 500), credit("N", 100, ["1"]), invoice("1", 900)];
    const [{ id }] = (await ingest(...batch)).notes;
    await expect(call(settings, release, [id])).rejects.toMatchObject({
      code: "rival_not_cancelled",
      facts: { invoice_id: 1 },
    });
    await call(settings, mark, marking(["1"], "cancelled"));
    await call(settings, release, [id]);
    expect((await ingest(...batch)).counts.duplicate).toBe(3);
    expect(await open()).toEqual(["1 B S 8.00"]);
  });

  it("disputes, cancels and reopens invoices, all that are named or none", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500), invoice("1", 300, { seller: "T" }), invoice("2", 200), credit("N", 50, ["2"]));
    await expect(call(settings, mark, marking(["2", "1"], "disputed"))).rejects.toThrow("several invoices");
    await expect(call(settings, mark, marking(["2", "9"], "disputed"))).rejects.toThrow("no invoice has number 9");
    await call(settings, mark, marking(["1"], "disputed", { creditor: "T" }));
    await call(settings, mark, marking(["N"], "cancelled"));
    expect(await open()).toEqual(["1 B S 5.00", "2 B S 2.00"]);
    await call(settings, mark, marking(["2", "4"], null, { byId: true }));
    expect(await open()).toEqual(["1 B S 5.00", "1 B T 3.00", "2 B S 1.50"]);
  });

  it("does not make a debt of a credit note whose invoice was cancelled", async () => {
    const { ingest, open, settings } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500));
    await call(settings, mark, marking(["1"], "cancelled"));
    await ingest(credit("N", 500, ["1"]));
    expect(await open()).toEqual([]);
  });
});
