import { describe, expect, it } from "vitest";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../support/operator.js";

// Each changes one stored fact of a confirmed proposal, and then changes it back.
const DAMAGE = [
  ["proposals", "financing = financing + 1", "financing = financing - 1", "its financing differs"],
  ["proposals", "bound = bound + 1", "bound = bound - 1", "its bound differs"],
  ["proposal_invoices", "amount = amount - 1", "amount = amount + 1", "it settles part of an invoice"],
  ["proposal_invoices", "open_amount = open_amount + 1", "open_amount = open_amount - 1", "has another amount"],
  ["proposal_invoices", "debtor = lower(debtor)", "debtor = upper(debtor)", "between other companies"],
  ["proposal_invoices", "invoice_id = invoice_id + 9", "invoice_id = invoice_id - 9", "which its run never saw"],
  ["proposal_positions", "collects = collects + 1", "collects = collects - 1", "its net positions differ"],
  ["loans", "amount = amount + 1", "amount = amount - 1", "its loans differ"],
  ["invoices", "settled = settled - 1", "settled = settled + 1", "is not settled in the ledger"],
  ["proposal_snapshots", "bytes = 'x' || bytes", "bytes = substr(bytes, 2)", "is damaged"],
];

describe("verify", () => {
  it("passes a proposal whatever has happened to its invoices since", async () => {
    const { operator, command } = await ledgerWith([...TRIANGLE, ...invoicesOf("4 D E 100")]);
    await operator.run({ goal: { inclusion: 0.9 } }, { limits: { defaultLimit: "20" } });
    await operator.pay([{ invoice: "1", amount: 10000 }]);
    await operator.dispute("2", true);
    await operator.run(EVERYTHING);
    await operator.decide(2, "confirmed");
    const { code, json } = await command("proposals", "verify", 1, "--json");
    expect([code, json()]).toMatchObject([0, { verified: true, status: "superseded", total: "271.00" }]);
  });

  it("finds any stored figure that was altered", async () => {
    const { operator } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    await operator.decide(1, "confirmed");
    const alter = (table, change) =>
      operator.query("set session_replication_role = replica", `update ${table} set ${change}`);
    for (const [table, damage, repair, fault] of DAMAGE) {
      await alter(table, damage);
      await expect(operator.verify(1)).rejects.toThrow(fault);
      await alter(table, repair);
    }
    await expect(operator.verify(1)).resolves.toMatchObject({ id: 1 });
  });
});
