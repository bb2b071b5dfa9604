import { describe, expect, it } from "vitest";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../support/operator.js";

const HISTORY = "select proposal_id, status from setoff.proposal_history order by id";
const OPEN_AMOUNTS = "select open_amount, status from setoff.invoices order by id";

describe("an open proposal", () => {
  it("is superseded by a newer run, and can then not be confirmed", async () => {
    const { operator, rows } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    await operator.run(EVERYTHING);
    expect(await rows(HISTORY)).toEqual(["1 proposed", "1 superseded", "2 proposed"]);
    await expect(operator.decide(1, "confirmed")).rejects.toThrow("proposal 1 is superseded by run 2");
    await expect(operator.decide(9, "confirmed")).rejects.toThrow("there is no proposal 9");
  });

  it("keeps its invoices from later runs once published, until it is cancelled", async () => {
    const { operator, rows, command } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    expect((await command("proposals", "publish", 1, "--note", "sent")).stdout).toContain("Proposal 1 is published");
    await operator.ingest(invoicesOf("4 A B 700"));
    expect(await operator.run(EVERYTHING)).toMatchObject([{ total: 700n }]);
    expect((await command("proposals", "cancel", 1, "--json")).json().history).toMatchObject([
      { status: "proposed", note: null },
      { status: "published", note: "sent" },
      { status: "cancelled", note: null },
    ]);
    expect(await operator.run(EVERYTHING)).toMatchObject([{ total: 27700n }]);
    expect(await rows("select status from setoff.proposals order by id")).toEqual([
      "cancelled",
      "superseded",
      "proposed",
    ]);
  });
});

describe("confirm", () => {
  it("settles the invoices and records the loans, once however often it is given", async () => {
    const { operator, rows, command } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    expect((await command("proposals", "confirm", 1)).stdout).toContain("270.00 EUR is settled on 3 invoices");
    expect((await command("proposals", "confirm", 1, "--json")).json()).toMatchObject({
      status: "confirmed",
      repeated: true,
    });
    expect(await rows(OPEN_AMOUNTS)).toEqual(["0.00 settled", "0.00 settled", "0.00 settled"]);
    expect(await rows("select company, amount, outstanding from setoff.loans")).toEqual(["A 20.00 20.00"]);
    await expect(operator.decide(1, "cancelled")).rejects.toThrow("is confirmed, so it cannot be cancelled");
  });

  it("refuses, as does publish, once a company of a members-only run is no member", async () => {
    const { operator } = await ledgerWith(TRIANGLE);
    await operator.setLimits(["A", "B", "C"].map((company) => ({ company, member: "yes" })));
    await operator.run(EVERYTHING, { eligibility: { membersOnly: true } });
    await operator.setLimits([{ company: "A", member: "no" }]);
    const invoices = ["1", "3"].map((number) => ({ number, reason: "A is no longer a member" }));
    for (const status of ["published", "confirmed"]) {
      await expect(operator.decide(1, status)).rejects.toMatchObject({
        code: "proposal_outdated",
        facts: { invoices },
      });
    }
    const { after } = await operator.withdraw({ id: 1 });
    expect((await operator.decide(after.id, "confirmed")).proposal.settlement).toBe(9000n);
  });

  it("leaves open what a partial proposal does not settle", async () => {
    const { operator, rows } = await ledgerWith(TRIANGLE);
    await operator.run({ goal: { budget: "0" }, partial: true });
    await operator.decide(1, "confirmed");
    await operator.decide(1, "confirmed");
    expect(await rows(OPEN_AMOUNTS)).toEqual(["20.00 open", "10.00 open", "0.00 settled"]);
    expect(await rows("select from setoff.loans")).toEqual([]);
  });

  it("refuses, naming them, when invoices were paid, credited or disputed since", async () => {
    const { operator, rows, command } = await ledgerWith([...TRIANGLE, ...invoicesOf("4 A C 500", "5 B A 600")]);
    await operator.run(EVERYTHING);
    await operator.pay([
      { invoice: "1", amount: 1 },
      { invoice: "4", amount: 500 },
    ]);
    await operator.ingest([{ ...invoicesOf("K1 B C 100")[0], type: "credit note", corrects: "2" }]);
    await operator.dispute("3", true);

    const { code, stderr } = await command("proposals", "confirm", 1);

    expect(code).toBe(1);
    expect(stderr.split("\n").filter((line) => line.startsWith("  "))).toEqual([
      "  1 (id 1, A to B): paid in part",
      "  2 (id 2, B to C): credited in part",
      "  3 (id 3, C to A): disputed",
      "  4 (id 4, A to C): paid",
    ]);
    expect(await rows("select sum(settled) from setoff.invoices")).toEqual(["0.00"]);
    expect(await rows(HISTORY)).toEqual(["1 proposed"]);
  });
});
