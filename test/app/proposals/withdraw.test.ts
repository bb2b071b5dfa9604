import { describe, expect, it } from "vitest";
import { Trade } from "../../../bench/support/nights/trade.js";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../support/operator.js";

const PAIR = invoicesOf("4 D E 5000", "5 E D 5000");
const numbersIn = (id) => `select number from setoff.proposal_invoices where proposal_id = ${id} order by 1`;

describe("withdraw", () => {
  it("replaces the proposal and shows the difference", async () => {
    const { operator, command } = await ledgerWith(TRIANGLE);
    await operator.run(EVERYTHING);
    expect((await command("proposals", "withdraw", 1, "--invoice", 3, "--json")).json()).toMatchObject({
      id: 2,
      revises: 1,
      status: "proposed",
      difference: {
        settlement: "-80.00",
        financing: "80.00",
        invoices: [{ number: "3", before: "80.00", after: "0.00", withdrawn: "invoice" }],
        positions: [
          { company: "A", before: "-20.00", after: "-100.00" },
          { company: "C", before: "10.00", after: "90.00" },
        ],
      },
    });
    expect((await command("proposals", "withdraw", 2, "--company", "C")).stdout).toMatch(
      /2 +B +C +90.00 EUR +0.00 EUR +company withdrawn/,
    );
    expect((await command("proposals", "withdraw", 3)).code).toBe(2);
  });

  it("keeps out what earlier withdrawals took, what changed, and what came later; and stays published", async () => {
    const { operator, rows } = await ledgerWith([...TRIANGLE, ...PAIR]);
    await operator.run(EVERYTHING);
    await operator.decide(1, "published");
    await operator.withdraw({ id: 1, invoiceIds: [1] });
    await operator.ingest(invoicesOf("6 A B 100"));
    await operator.pay([{ invoice: "5", amount: 5000 }]);
    const { after } = await operator.withdraw({ id: 2, invoiceNumbers: ["2"] });
    expect([after.status, await rows(numbersIn(3))]).toEqual(["published", ["3", "4"]]);
    expect(await rows("select * from setoff.withdrawals order by 1, 2")).toEqual([
      "2 1 invoice",
      "3 2 invoice",
      "3 5 changed",
    ]);
    await expect(operator.withdraw({ id: 2, invoiceNumbers: ["3"] })).rejects.toThrow("superseded by a withdrawal");
  });

  it("keeps an invoice that was paid in part, at its new open amount", async () => {
    const { operator } = await ledgerWith(invoicesOf("1 A B 1405156", "2 B A 1400000"));
    await operator.run(EVERYTHING);
    await operator.decide(1, "published");
    await operator.pay([{ invoice: "1", amount: 1 }]);
    const { after, invoices } = await operator.withdraw({ id: 1 });
    expect(invoices).toMatchObject([
      { number: "1", before: 1405156n, after: 1405155n, withdrawn: null, lowered: true },
    ]);
    await operator.decide(after.id, "confirmed");
    expect(await operator.verify(after.id)).toMatchObject({ settlement: 2805155n, financing: 5155n });
  });

  it("changes little else, and still reaches the goal", async () => {
    const { operator, rows } = await ledgerWith(new Trade(1, { companies: 40, currencies: ["EUR"] }).invoices(600));
    const [before] = await operator.run({ goal: { inclusion: 0.5 }, strategy: "paper-remove" });
    const largest = await rows("select number from setoff.proposal_invoices order by amount desc limit 2");
    const { after, invoices } = await operator.withdraw({ id: before.id, invoiceNumbers: largest });
    expect(after.inclusion).toBeGreaterThanOrEqual(0.5);
    expect(invoices.length).toBeLessThan(before.invoices / 10);
  });

  it("refuses a name that fits no invoice or several, and records nothing", async () => {
    const { operator, rows } = await ledgerWith([...TRIANGLE, ...invoicesOf("1 B A 300")]);
    await operator.run(EVERYTHING);
    await expect(operator.withdraw({ id: 1, invoiceNumbers: ["1"] })).rejects.toThrow(
      /have the number 1\n.*id 1.*\n.*id 4/,
    );
    await expect(operator.withdraw({ id: 1, invoiceNumbers: ["2", "9"] })).rejects.toThrow("invoice 9 is not among");
    await expect(operator.withdraw({ id: 1, invoiceIds: [9] })).rejects.toThrow("invoice id 9 is not among");
    await expect(operator.withdraw({ id: 1, companies: ["Z"] })).rejects.toThrow("company Z is not among");
    expect(await rows("select kind from setoff.runs")).toEqual(["run"]);
  });

  it("can take out everything", async () => {
    const { operator } = await ledgerWith(PAIR);
    await operator.run({ goal: { inclusion: 1 } });
    const { after } = await operator.withdraw({ id: 1, companies: ["D"] });
    expect(await operator.verify(after.id)).toMatchObject({ total: 0n, invoices: 0, amplification: 0 });
  });

  it("may take an invoice from an unpublished proposal, which can then not be confirmed", async () => {
    const { operator, rows } = await ledgerWith([...PAIR, ...invoicesOf("6 E D 5001")]);
    await operator.run({ goal: { inclusion: 0.6 } });
    await operator.decide(1, "published");
    await operator.run(EVERYTHING);
    await operator.withdraw({ id: 1, invoiceNumbers: ["5"] });
    expect([await rows(numbersIn(2)), await rows(numbersIn(3))]).toEqual([["6"], ["4", "6"]]);
    await expect(operator.decide(2, "confirmed")).rejects.toThrow("6 (id 3, E to D): reserved by a published proposal");
  });
});
