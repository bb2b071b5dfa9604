import fc from "fast-check";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { withSnapshot } from "../../../src/app/proposals/load-network.js";
import { withLedger } from "../../../src/ledger/ledger.js";
import { addInvoices, changeInvoice, load, onGraph } from "../../graph/ledger-rows.js";
import { anyCloseness, smallRows } from "../../graph/networks.js";
import { contextOn } from "../../support/context.js";
import { BACK_ENDS, freshStores, hasServers } from "../../support/stores.js";

const ROWS = [
  [3, 1, 100, "2026-01-01", "2026-02-01"],
  [1, 3, 90, "2026-01-02", "2026-02-02"],
  [1, 0, 300, "2026-01-03", null],
  [0, 2, 400],
];

describe.each(BACK_ENDS)("on the %s back end", (backEnd) => {
  test("a network holds the open amounts of one currency, with companies by first appearance", async () => {
    const { settings } = await freshStores(backEnd);
    await withLedger(settings, async (ledger) => {
      expect((await load(settings, ledger)).network.companyCount).toBe(0);
      await addInvoices(ledger, [[0, 1, 300]], "USD");
      await addInvoices(ledger, ROWS);
      await changeInvoice(ledger, 4, { paid: 200 });
      await changeInvoice(ledger, 5, { mark: "disputed" });
      expect(await load(settings, ledger)).toEqual({
        network: {
          companyCount: 3,
          debtor: Int32Array.of(0, 1, 1),
          creditor: Int32Array.of(1, 0, 2),
          amount: Float64Array.of(100, 90, 100),
        },
        invoiceIds: Int32Array.of(2, 3, 4),
        companyIds: Int32Array.of(4, 2, 1),
        candidates: {
          pairs: { start: Int32Array.of(0, 2), invoices: Int32Array.of(0, 1) },
          paths: { incoming: Int32Array.of(0, 0, 1), outgoing: Int32Array.of(1, 2, 0) },
        },
      });
    });
  });

  test("each rule of eligibility is inclusive, and a missing date fails a bound on it", async () => {
    const { settings } = await freshStores(backEnd);
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, ROWS);
      await sql`update companies set member = id in (1, 2)`.execute(ledger.db);
      const eligible = async (eligibility) => [...(await load(settings, ledger, { eligibility })).invoiceIds];
      expect(await eligible({ issuedFrom: "2026-01-02" })).toEqual([2, 3]);
      expect(await eligible({ issuedUntil: "2026-01-02" })).toEqual([1, 2]);
      expect(await eligible({ dueFrom: "2026-02-02" })).toEqual([2]);
      expect(await eligible({ dueUntil: "2026-02-01" })).toEqual([1]);
      expect(await eligible({ minAmount: 100n, maxAmount: 300n })).toEqual([1, 3]);
      expect(await eligible({ membersOnly: true })).toEqual([3]);
      expect(await eligible({ excludedInvoiceIds: Int32Array.of(1, 4, 99) })).toEqual([2, 3]);
    });
  });

  test("a total too large to add up exactly is refused, and the rest can still be cleared", async () => {
    const { settings } = await freshStores(backEnd);
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, [...ROWS, [0, 1, 2n ** 62n + 1n], [0, 1, 2n ** 62n]]);
      await expect(load(settings, ledger)).rejects.toThrow(/90,071,992,547,409.91 EUR, the most that can be cleared/);
      expect((await load(settings, ledger, { eligibility: { maxAmount: 1000n } })).invoiceIds).toHaveLength(4);
    });
  });
});

describe.skipIf(!hasServers)("with Neo4j", () => {
  test("Cypher finds exactly the candidates of the in-memory search", async () => {
    const { settings } = await freshStores("servers");
    const cases = fc.sample(fc.tuple(smallRows, anyCloseness, fc.nat(5)), { seed: 3, numRuns: 20 });
    await withLedger(settings, async (ledger) => {
      for (const [index, [rows, closeness, least]] of cases.entries()) {
        const currency = ["EUR", "USD", "GBP", "CHF", "SEK"][index % 5];
        await addInvoices(ledger, rows, currency);
        const request = { currency, closeness, eligibility: { minAmount: BigInt(least) } };
        expect(await load(settings, ledger, request)).toEqual(await load({ neo4j: null }, ledger, request));
      }
    });
  });

  test("the two also agree at a hub of 12,000 invoices, most of them equal", async () => {
    const { settings } = await freshStores("servers");
    const rows = Array.from({ length: 12_000 }, (_, row) => {
      const [partner, amount] = [1 + (row % 7), row % 5 === 0 ? 9_000 + row : 10_000];
      return row % 2 === 0 ? [0, partner, amount] : [partner, 0, amount];
    });
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, rows);
      expect(await load(settings, ledger)).toEqual(await load({ neo4j: null }, ledger));
    });
  });

  test("a snapshot does not see what another session commits meanwhile", async () => {
    const { settings } = await freshStores("servers");
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, ROWS);
      const work = async ({ loadNetwork }) => {
        await withLedger(settings, (other) => changeInvoice(other, 1, { paid: 100 }));
        return loadNetwork("EUR", {}, { criterion: "ratio", atLeast: 1 });
      };
      expect((await withSnapshot(contextOn(settings, ledger), work)).invoiceIds).toEqual(Int32Array.of(1, 2, 3, 4));
      expect((await load(settings, ledger)).invoiceIds).toEqual(Int32Array.of(2, 3, 4));
    });
  });

  test("a stray invoice that the totals cannot see still never reaches the solver", async () => {
    const { settings } = await freshStores("servers");
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, ROWS);
      const before = await load(settings, ledger);
      const stray = "CREATE (:Stray {ledger: $ledger})-[:OWES {id: 77, amount: 100, currency: 'EUR'}]->(company)";
      await onGraph(settings, ledger, `MATCH (company:Company {ledger: $ledger, id: 2}) ${stray}`);
      expect(await load(settings, ledger)).toEqual(before);
      await onGraph(settings, ledger, "MATCH (stray:Stray {ledger: $ledger}) DELETE stray");
    });
  });
});
