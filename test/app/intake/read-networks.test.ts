import fc from "fast-check";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { ingestDocuments } from "../../../src/app/intake/ingest.js";
import { networksOfDocuments } from "../../../src/app/intake/networks/networks-of-documents.js";
import { formatAmount } from "../../../src/domain/money.js";
import { withLedger } from "../../../src/ledger/ledger.js";
import { credit, emptyLedger, invoice, quiet, refusalOf, rowsOf } from "../../ledger/ledger-support.js";
import { contextOn } from "../../support/context.js";
import { BACK_ENDS } from "../../support/stores.js";

// So few values that duplicates, conflicts, credits and refusals meet in most cases.
const number = fc.constantFrom("1", "2", "3\t\\");
const issueDate = fc.constantFrom(null, "2025-12-31", "2026-01-01", "2026-06-30");
const transmission = fc.constantFrom("a", "b", "c");
const terms = fc.record({
  seller: fc.constantFrom("S", "S", "S", "B"),
  buyer: fc.constantFrom("B", "B", "B", "C"),
  currency: fc.constantFrom("EUR", "EUR", "EUR", "JPY"),
  issueDate,
  transmission: fc.option(transmission, { nil: undefined, freq: 2 }),
  corrects: fc.array(fc.record({ number, issueDate }), { maxLength: 2 }),
  warnings: fc.constantFrom(undefined, ["paid in cash"]),
});
const debt = fc.tuple(number, fc.constantFrom(500, 500, 900, -200, -700, 0), terms).map((parts) => invoice(...parts));
const document = fc.oneof(
  { weight: 20, arbitrary: debt },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, kind: "held", reason: "factored" })) },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, kind: "no-debt", reason: "refused", refused: true })) },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, number: "\0" })) },
  { weight: 1, arbitrary: fc.tuple(transmission, fc.option(number)).map((parts) => refusalOf(...parts)) },
);
const documents = fc
  .array(document, { maxLength: 25, size: "max" })
  .map((all) => all.map((one, line) => ({ ...one, place: `line ${line}` })));

const OPEN = `select currency, number, debtor, creditor, open_amount from setoff.invoices
  where status = 'open' order by currency, id`;
const EVERYTHING = `select (select version from ledger), (select count(*) from set_aside) as set_aside,
  (select string_agg(invoices::text, '' order by id) from invoices)`;

function debtsOf(networks) {
  return networks.flatMap(({ currency, network, invoiceNumbers, companyIds }) =>
    invoiceNumbers.map((number, at) => {
      const parties = `${companyIds[network.debtor[at]]} ${companyIds[network.creditor[at]]}`;
      return `${currency} ${number} ${parties} ${formatAmount(BigInt(network.amount[at]), currency)}`;
    }),
  );
}

describe.each(BACK_ENDS)("reading with no database and ingesting (%s)", (backEnd) => {
  it("give the same debts, counts and notes, and ingesting again changes nothing", async () => {
    const { settings } = await emptyLedger(backEnd);
    await withLedger(settings, async (ledger) => {
      const agree = fc.asyncProperty(documents, async (batch) => {
        await sql`delete from credit_applications`.execute(ledger.db);
        for (const table of ["sightings", "set_aside", "refusals", "refused_invoices", "invoices"]) {
          await sql`delete from ${sql.table(table)}`.execute(ledger.db);
        }
        const ingest = () => ingestDocuments(contextOn(settings, ledger), { label: "test", documents: [batch] });
        const { networks, summary } = await networksOfDocuments([batch], quiet);
        const stored = await ingest();
        const notesOf = ({ notes }) => notes.map((note) => `${note.place} ${note.outcome} ${note.reason}`).sort();
        expect(await rowsOf(ledger, OPEN)).toEqual(debtsOf(networks));
        expect(stored.counts).toEqual(summary.counts);
        expect(notesOf(stored)).toEqual(notesOf(summary));
        const before = await rowsOf(ledger, EVERYTHING);
        expect((await ingest()).counts.added).toBe(0);
        expect(await rowsOf(ledger, EVERYTHING)).toEqual(before);
      });
      await fc.assert(agree, { seed: 20_260_301, numRuns: 60 });
    });
  });
});

describe("reading with no database", () => {
  it("keeps invoices in input order and numbers companies as they appear, debtor first", async () => {
    const batch = [invoice("9", 500), invoice("1", 300, { seller: "C", buyer: "S" }), credit("N", 200, ["9"])];
    const [{ network, invoiceNumbers, companyIds }] = (await networksOfDocuments([batch], quiet)).networks;
    expect({ invoiceNumbers, companyIds }).toEqual({ invoiceNumbers: ["9", "1"], companyIds: ["B", "S", "C"] });
    expect([...network.amount]).toEqual([300, 300]);
  });

  it("refuses a total that could not be added exactly", async () => {
    const batch = [invoice("1", 2 ** 52), invoice("2", 2 ** 52)];
    await expect(networksOfDocuments([batch], quiet)).rejects.toThrow("2^53");
  });
});
