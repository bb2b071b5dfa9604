import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../../support/cli.js";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../support/operator.js";

const LOANS = "select proposal_id, company, outstanding from setoff.loans order by 1, 2";

/** A owes 20.00 from proposal 1 and 30.00 from proposal 2, which also lent D 5.00. */
async function ledgerWithLoans() {
  const ledger = await ledgerWith(TRIANGLE);
  await ledger.operator.run(EVERYTHING);
  await ledger.operator.decide(1, "confirmed");
  await ledger.operator.ingest(invoicesOf("4 A B 3000", "5 D B 500"));
  await ledger.operator.run(EVERYTHING);
  await ledger.operator.decide(2, "confirmed");
  return ledger;
}

describe("repayments", () => {
  it("from a file go to the oldest loan first and count once, and a bad row is reported by line", async () => {
    const { rows, command } = await ledgerWithLoans();
    const file = join(scratchFolder(), "repayments.csv");
    writeFileSync(
      file,
      "reference,company,amount\nR1,A,25.00\nR1,A,26.00\nR2,A,25.01\nR3,Z,1.00\nR4,D,-1.00\nR1,D,5.00\n",
    );

    const first = await command("loans", "import", file, "--json");
    const second = await command("loans", "import", file, "--json");

    expect([first.code, first.json()]).toMatchObject([3, { added: 2, duplicates: 0, conflicts: 1, rejected: 3 }]);
    expect(
      first
        .json()
        .notes.map(({ place, reason }) => `${place}: ${reason}`)
        .sort(),
    ).toEqual([
      "line 3: repayment R1 of A is recorded as 25.00 EUR",
      "line 4: A owes only 25.00 EUR",
      "line 5: the ledger has no company Z",
      "line 6: a repayment must be more than 0",
    ]);
    expect(second.json()).toMatchObject({ added: 0, duplicates: 2 });
    expect(await rows(LOANS)).toEqual(["1 A 0.00", "2 A 25.00", "2 D 0.00"]);
    expect((await command("loans", "list", "--json")).json().borrowers).toEqual([
      { company: "A", currency: "EUR", loans: 1, outstanding: "25.00", credit_limit: null },
    ]);
  });

  it("of a whole proposal, or of one company's loan in it, close only those loans", async () => {
    const { rows, command } = await ledgerWithLoans();
    expect((await command("loans", "repay", 2, "--company", "B")).stderr).toContain("proposal 2 lent nothing to B");
    expect((await command("loans", "repay", 2, "--company", "D", "--json")).json()).toMatchObject({ repaid: "5.00" });
    expect((await command("loans", "repay", 2, "--json")).json()).toMatchObject({ loans: 1, repaid: "30.00" });
    expect(await rows(LOANS)).toEqual(["1 A 20.00", "2 A 0.00", "2 D 0.00"]);
  });
});
