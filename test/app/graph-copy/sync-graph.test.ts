import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { syncGraph } from "../../../src/app/graph-copy/sync-graph.js";
import { withSnapshot } from "../../../src/app/proposals/load-network.js";
import { withNeo4jGraph } from "../../../src/graph/neo4j/graph.js";
import { withLedger } from "../../../src/ledger/ledger.js";
import { graphKeyOf } from "../../../src/ledger/open-invoices/changes.js";
import { addInvoices, changeInvoice, graphAndLedger, OWN_INVOICES, onGraph } from "../../graph/ledger-rows.js";
import { contextOn } from "../../support/context.js";
import { freshStores, hasServers } from "../../support/stores.js";

const ring = (count) => Array.from({ length: count }, (_, row) => [row % 50, (row + 1) % 50, 100 + row]);

/** Prepares the graph as a run does, checks that the graph then equals the ledger, and tells whether that took a rebuild. */
async function sync(settings, ledger) {
  const steps = [];
  await withSnapshot(
    contextOn(settings, ledger, (step) => steps.push(step)),
    async () => {},
  );
  await expectEqualToLedger(settings, ledger);
  return steps.includes("Erasing the graph") ? "rebuilt" : "updated";
}

async function expectEqualToLedger(settings, ledger) {
  const sides = await graphAndLedger(settings, ledger);
  expect(sides.graph).toEqual(sides.ledger);
}

async function withSyncedLedger(work) {
  const { settings } = await freshStores("servers");
  await withLedger(settings, async (ledger) => {
    await addInvoices(ledger, ring(5));
    await sync(settings, ledger);
    await work(settings, ledger);
  });
}

describe.skipIf(!hasServers)("the graph", () => {
  test("follows new, lowered, closed and reopened invoices without a rebuild", () =>
    withSyncedLedger(async (settings, ledger) => {
      await addInvoices(ledger, ring(9), "USD");
      await changeInvoice(ledger, 1, { paid: 40 });
      await changeInvoice(ledger, 2, { paid: 101 });
      await changeInvoice(ledger, 3, { mark: "disputed" });
      await changeInvoice(ledger, 7, { mark: "cancelled" });
      expect(await sync(settings, ledger)).toBe("updated");
      await changeInvoice(ledger, 3, { mark: null });
      expect(await sync(settings, ledger)).toBe("updated");
      expect(await sync(settings, ledger)).toBe("updated");
    }));

  test("keeps a company's id as text", () =>
    withSyncedLedger(async (settings, ledger) => {
      await sql`insert into companies (id, code) values (7, ${"'}) DETACH DELETE n // `$ledger`"})`.execute(ledger.db);
      await addInvoices(ledger, [[6, 0, 5]]);
      expect(await sync(settings, ledger)).toBe("updated");
    }));

  test("carries on after a write that stopped halfway, even if what it wrote has changed since", () =>
    withSyncedLedger(async (settings, ledger) => {
      await addInvoices(ledger, ring(10_050));
      const stopAfterOnePage = (_step, done) => {
        if (done) throw new Error("stopped");
      };
      await expect(syncGraph(contextOn(settings, ledger, stopAfterOnePage))).rejects.toThrow("stopped");
      expect((await graphAndLedger(settings, ledger)).graph).toHaveLength(10_005);
      await changeInvoice(ledger, 6, { paid: 100 });
      expect(await sync(settings, ledger)).toBe("updated");
    }));

  test("is rebuilt after any tampering", () =>
    withSyncedLedger(async (settings, ledger) => {
      for (const tampering of [
        "DELETE invoice",
        "DETACH DELETE debtor",
        "SET invoice.amount = invoice.amount + 1",
        "SET invoice.amount = 'many'",
        "SET invoice.amount = 100.5",
        "SET invoice.currency = 'USD'",
        "REMOVE invoice.id",
        "CREATE (debtor)-[copy:OWES]->(creditor) SET copy = properties(invoice)",
        "CREATE (creditor)-[turned:OWES]->(debtor) SET turned = properties(invoice) DELETE invoice",
        "MATCH (marker:SetoffLedger {key: $ledger}) DELETE marker",
      ]) {
        await onGraph(settings, ledger, `${OWN_INVOICES} AND invoice.id = 1 ${tampering}`);
        expect(await sync(settings, ledger), tampering).toBe("rebuilt");
      }
    }));

  test("is rebuilt when the ledger goes back to a backup, and when it has then gone another way", () =>
    withSyncedLedger(async (settings, ledger) => {
      const restore = async () => {
        await sql`update invoices set paid = 0, version = 1`.execute(ledger.db);
        await sql`update ledger set version = 1`.execute(ledger.db);
      };
      await changeInvoice(ledger, 1, { paid: 10 });
      await sync(settings, ledger);
      await restore();
      await changeInvoice(ledger, 2, { paid: 10 });
      expect(await sync(settings, ledger)).toBe("rebuilt");
      await restore();
      expect(await sync(settings, ledger)).toBe("rebuilt");
    }));

  test("is left alone by an embedded ledger and by a copy with the same id on the same Neo4j", () =>
    withSyncedLedger(async (settings, original) => {
      const copy = (await freshStores("servers")).settings;
      for (const other of [copy, { ...copy, databaseUrl: null }]) {
        await withLedger(other, (ledger) => sql`update ledger set id = ${original.id}`.execute(ledger.db));
        await withLedger(other, async (ledger) => {
          await addInvoices(ledger, ring(3), "USD");
          expect(await sync(other, ledger)).toBe("rebuilt");
        });
        await expectEqualToLedger(settings, original);
      }
    }));

  test("takes changes from sessions that race, one at a time", () =>
    withSyncedLedger(async (settings, ledger) => {
      const race = (id) =>
        withLedger(settings, async (session) => {
          await addInvoices(session, ring(20));
          await changeInvoice(session, id, { paid: 1 });
          await syncGraph(contextOn(settings, session, (step) => expect(step).not.toBe("Erasing the graph")));
        });
      await Promise.all([1, 2, 3, 4].map(race));
      await expectEqualToLedger(settings, ledger);
    }));

  test("refuses a writer that has been replaced", () =>
    withSyncedLedger(async (settings, ledger) => {
      await withNeo4jGraph(settings.neo4j, await graphKeyOf(ledger, settings.home), async (graph) => {
        const replaced = await graph.claim(ledger.id);
        await syncGraph(contextOn(settings, ledger));
        await expect(replaced.erase()).rejects.toThrow("another process took over the graph");
      });
      await expectEqualToLedger(settings, ledger);
    }));
});
