import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../../../support/cli.js";
import { invoicesOf, ledgerWith, TRIANGLE } from "../../../support/operator.js";

describe("credit limits", () => {
  const limit = (amount) => [{ company: "A", limit: amount, currency: "EUR" }];
  const AGAIN = invoicesOf("4 A B 10000", "5 B C 9000", "6 C A 8000");
  const MOST = { goal: { inclusion: 1 }, partial: true };

  it("count published and confirmed loans until they are repaid", async () => {
    const { operator, command } = await ledgerWith(TRIANGLE);
    await operator.setLimits(limit(2500));
    const [first] = await operator.run(MOST);
    await operator.decide(first.id, "published");
    await operator.ingest(AGAIN);
    // With 5.00 of its limit left, A can pay only 85.00, so B borrows 5.00 as well.
    expect(await operator.run(MOST)).toMatchObject([{ total: 27000n, financing: 1000n, goalReached: false }]);
    await operator.decide(first.id, "confirmed");
    expect(await operator.run(MOST)).toMatchObject([{ financing: 1000n }]);
    await command("loans", "repay", first.id);
    expect(await operator.run(MOST)).toMatchObject([{ financing: 2000n, goalReached: true }]);
  });

  it("are checked again at confirmation", async () => {
    const { operator } = await ledgerWith(TRIANGLE);
    const [{ id }] = await operator.run(MOST);
    await operator.setLimits(limit(1999));
    await expect(operator.decide(id, "confirmed")).rejects.toThrow(
      "A would borrow 20.00 EUR, with 19.99 EUR of its limit left",
    );
    const { after } = await operator.withdraw({ id });
    expect((await operator.decide(after.id, "confirmed")).proposal.financing).toBe(1999n);
  });

  it("come from the run's file, else the import, else the default, and a withdrawal keeps to the same", async () => {
    const { operator } = await ledgerWith(invoicesOf("1 A Z 5000", "2 B Z 5000", "3 C Z 5000", "4 D Z 5000"));
    await operator.setLimits([...limit(100), { company: "B", limit: 200, currency: "EUR" }]);
    const file = join(scratchFolder(), "limits.csv");
    writeFileSync(file, "company,limit\nA,40.00\n");
    const [{ id, financing }] = await operator.run(MOST, { limits: { file, defaultLimit: "0.03" } });
    expect(financing).toBe(4000n + 200n + 3n + 3n);
    writeFileSync(file, "gone");
    const { after } = await operator.withdraw({ id, companies: ["D"] });
    expect((await operator.decide(after.id, "confirmed")).proposal.financing).toBe(4000n + 200n + 3n);
  });
});
