import { describe, expect, it } from "vitest";
import { Trade } from "../../../bench/support/nights/trade.js";
import { EVERYTHING, ledgerWith, TRIANGLE } from "../../support/operator.js";

describe("the database itself", () => {
  it("refuses to rewrite history, revive a proposal, settle twice or repay too much", async () => {
    const { operator } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    await operator.decide(1, "confirmed");
    for (const [statement, refusal] of [
      ["update proposal_history set note = 'x'", "append-only"],
      ["delete from proposal_history", "append-only"],
      ["truncate proposal_history", "append-only"],
      ["update proposals set status = 'proposed'", "append-only"],
      ["delete from proposal_invoices", "append-only"],
      ["update loans set repaid = amount", "append-only"],
      ["insert into proposal_history (proposal_id, status) values (1, 'published')", "can no longer become published"],
      ["insert into proposal_history (proposal_id, status) values (1, 'confirmed')", "duplicate key"],
      ["update invoices set settled = settled + 1", "never_more_than_is_open"],
      ["insert into repayments select proposal_id, company_id, amount + 1 from loans", "never_more_than_was_lent"],
    ]) {
      await expect(operator.query(statement), statement).rejects.toThrow(refusal);
    }
  });

  it("finds one company's invoices in the newest proposal by index, with statistics that predate it", async () => {
    const { operator, rows } = await ledgerWith(new Trade(1, { companies: 400, currencies: ["EUR"] }).invoices(4000));
    for (let night = 0; night < 3; night++) await operator.run({ goal: { inclusion: 1 }, partial: true });
    await operator.query("analyze");
    const plan = await rows(`explain select * from setoff.proposal_invoices
      where proposal_id = 4 and (debtor = 'C300' or creditor = 'C300')`);
    expect(plan.join("\n")).toMatch(
      /Index Scan on proposal_invoices_debtor.*Index Scan on proposal_invoices_creditor/s,
    );
  });
});
