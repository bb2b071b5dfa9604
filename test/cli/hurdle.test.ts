import { describe, expect, it } from "vitest";
import { invoicesOf, ledgerWith } from "../support/operator.js";

/** Two chains that each settle three times their loan, and an invoice that settles only itself. */
const CHAINS = invoicesOf(
  ...["1 A B 10000", "2 B C 10000", "3 C D 10000"],
  ...["4 E F 5000", "5 F G 5000", "6 G H 5000"],
  "7 I J 7000",
);

describe("--hurdle", () => {
  it("is stored, shown, verified and kept through a withdrawal", async () => {
    const { command, rows } = await ledgerWith(CHAINS);
    const run = (await command("run", "--hurdle", "2.5", "--budget", "1000", "--json")).json();
    expect(run).toMatchObject({
      warnings: [],
      proposals: [{ settlement: "450.00", financing: "150.00", score: "75.00", score_bound: "75.00", gap: 0 }],
    });
    expect(await rows("select score, score_bound, settlement_bound is null from setoff.proposals")).toEqual([
      "75.00 75.00 true",
    ]);
    expect((await command("proposals", "verify", 1)).code).toBe(0);
    expect((await command("proposals", "show", 1)).stdout).toMatch(/Score +75.00 EUR/);
    expect((await command("proposals", "withdraw", 1, "--invoice", 3, "--json")).json()).toMatchObject({
      goal: { hurdle: 2.5, budget: "1000" },
      settlement: "150.00",
      score: "25.00",
    });
  });

  it("still holds under a cap on exposure, and as one currency's goal", async () => {
    const { command } = await ledgerWith(CHAINS);
    const { proposals } = (await command("run", "--goal", "EUR=hurdle:2.5", "--max-exposure", "130", "--json")).json();
    expect(proposals).toMatchObject([
      { goal: { hurdle: 2.5, budget: "130.00" }, exposure_room: "130.00", financing: "100.00", goal_reached: true },
    ]);
    expect((await command("proposals", "verify", 1)).code).toBe(0);
  });

  it("is advised when an inclusion's last loans settle only themselves, and does not go with one", async () => {
    const { command } = await ledgerWith(CHAINS);
    expect((await command("run", "--inclusion", "0.5")).stderr).not.toContain("Warning");
    expect((await command("run", "--inclusion", "0.95")).stderr).toMatch(/little more than themselves: --hurdle 2.5/);
    expect((await command("run", "--inclusion", "0.5", "--hurdle", "2")).code).toBe(2);
    expect((await command("run", "--hurdle", "0")).code).toBe(2);
  });
});

it("a budget of 0 that settles nothing says what a small loan would", async () => {
  const { command } = await ledgerWith(invoicesOf("1 A B 10000", "2 B A 9900"));
  expect((await command("run", "--budget", "0")).stdout).toContain("settles 199.00 EUR with a budget of 1.00 EUR");
});
