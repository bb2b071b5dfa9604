import { describe, expect, test } from "vitest";
import { ingest, receive } from "../../../src/app/intake/ingest.js";
import { withLedger } from "../../../src/ledger/ledger.js";
import { graphAndLedger, OWN_INVOICES, onGraph } from "../../graph/ledger-rows.js";
import { credit, invoice } from "../../ledger/ledger-support.js";
import { setoff } from "../../support/cli.js";
import { contextOn } from "../../support/context.js";
import { freshStores, hasServers } from "../../support/stores.js";

const LARGE = Array.from({ length: 20_000 }, (_, row) =>
  invoice(`N${row}`, 900, { seller: `C${row % 50}`, buyer: `C${(row + 1) % 50}` }),
);

async function take(settings, ledger, documents, alongside?) {
  const steps = [];
  const context = contextOn(settings, ledger, (step) => steps.push(step));
  await ingest(context, await receive({ label: "test", documents: [documents] }), alongside);
  return steps;
}

async function expectEqual(settings, ledger, count) {
  const sides = await graphAndLedger(settings, ledger);
  expect(sides.graph).toHaveLength(count);
  expect(sides.graph).toEqual(sides.ledger);
}

describe.skipIf(!hasServers)("a large batch", () => {
  test("reaches the graph before it is committed, and ends there as the rules leave it", async () => {
    const { settings } = await freshStores("servers");
    await withLedger(settings, async (ledger) => {
      await take(settings, ledger, [invoice("1", 500, { buyer: "C1" })]);
      const lowering = credit("X", 100, ["N0"], { seller: "C0", buyer: "C1" });
      const steps = await take(settings, ledger, [...LARGE, lowering, LARGE[1]], async ({ tx }) => {
        const count = () => onGraph(settings, { ...ledger, db: tx }, `${OWN_INVOICES} RETURN count(invoice) AS count`);
        await expect.poll(count, { timeout: 60_000, interval: 300 }).toEqual([{ count: 20_002 }]);
      });
      expect(steps).not.toContain("Erasing the graph");
      await expectEqual(settings, ledger, 20_001);
    });
  });

  test("leaves nothing in the graph if its change fails", async () => {
    const { settings } = await freshStores("servers");
    await withLedger(settings, async (ledger) => {
      const fail = () => Promise.reject(new Error("stopped"));
      await expect(take(settings, ledger, LARGE, fail)).rejects.toThrow("stopped");
      await take(settings, ledger, [invoice("1", 500)]);
      await expectEqual(settings, ledger, 1);
    });
  });
});

test.skipIf(!hasServers)("a large confirmation leaves in the graph just what is still open", async () => {
  const { settings, env } = await freshStores("servers");
  const unbalanced = [
    invoice("1", 500, { seller: "C1", buyer: "C0" }),
    invoice("2", 2000, { seller: "D", buyer: "E" }),
  ];
  await withLedger(settings, (ledger) => take(settings, ledger, [...LARGE, ...unbalanced]));
  await setoff(["run", "--budget", "2.00", "--partial"], { env });
  expect((await setoff(["proposals", "confirm", "1", "--json"], { env })).json().invoices).toBeGreaterThan(20_000);
  await withLedger(settings, (ledger) => expectEqual(settings, ledger, 2));
});
