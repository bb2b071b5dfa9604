import { describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { Random } from "../../../src/solver/random.js";
import { turnoverOf } from "../../../src/solver/turnover.js";
import { inlineRuntime, solveVerified } from "../../support/inline-solver.js";
import { atLeast, totalOf, within } from "../../support/small-problems.js";

const trade = generateNetwork({ invoices: 5000, seed: 3 });
const including = (network, share, limits = null) => ({
  network,
  limits,
  target: atLeast(Math.ceil(share * totalOf(network))),
});
const plain = await solveVerified(including(trade, 0.3));

function withInvoice(network, debtor, creditor, amount) {
  return {
    companyCount: Math.max(network.companyCount, debtor + 1, creditor + 1),
    debtor: Int32Array.of(...network.debtor, debtor),
    creditor: Int32Array.of(...network.creditor, creditor),
    amount: Float64Array.of(...network.amount, amount),
  };
}

describe("the optimiser on a trade network", { tags: "slow" }, () => {
  it("needs clearly less than the paper, and proves itself near the optimum", async () => {
    for (const strategy of ["paper-add", "paper-remove"]) {
      expect(plain.financing).toBeLessThan(0.92 * (await solveVerified(including(trade, 0.3), { strategy })).financing);
    }
    expect(plain.gap).toBeLessThan(0.02);
    expect(plain.stages.map(({ stage }) => stage)).toEqual(["paper", "decomposition", "polish"]);
  });

  it("settles about as much when that financing is the budget", async () => {
    const { settlement } = await solveVerified({ network: trade, limits: null, target: within(plain.financing) });
    expect(settlement / plain.settlement).toBeCloseTo(1, 2);
  });

  it("does as well when all amounts are multiplied by 100", async () => {
    const scaled = { ...trade, amount: trade.amount.map((amount) => 100 * amount) };
    expect((await solveVerified(including(scaled, 0.3))).financing / 100 / plain.financing).toBeCloseTo(1, 2);
  });

  it("does as well when the rows are shuffled", async () => {
    const order = Int32Array.from(trade.amount.keys());
    new Random(5).shuffle(order);
    const reorder = (column) => column.map((_, place) => column[order[place]]);
    const shuffled = {
      ...trade,
      debtor: reorder(trade.debtor),
      creditor: reorder(trade.creditor),
      amount: reorder(trade.amount),
    };
    expect((await solveVerified(including(shuffled, 0.3))).financing / plain.financing).toBeCloseTo(1, 2);
  });

  it("leaves out an invoice worth half of all debt when the rest reach the goal for less", async () => {
    const lopsided = withInvoice(trade, trade.creditor[0], trade.debtor[0], totalOf(trade));
    const { financing, settled } = await solveVerified(including(lopsided, 0.15));
    expect(settled.at(-1)).toBe(0);
    expect(financing).toBeLessThan(1.01 * plain.financing);
  });

  it("takes such an invoice when the goal needs it, and then only what is lacking", async () => {
    const lopsided = withInvoice(trade, trade.companyCount, trade.companyCount + 1, totalOf(trade));
    const { financing, settled } = await solveVerified(including(lopsided, 0.65));
    expect(settled.at(-1)).toBe(totalOf(trade));
    expect(financing - totalOf(trade)).toBeLessThan(1.01 * plain.financing);
  });

  it("reaches the flow bound on thousands of equal amounts", async () => {
    const equal = { ...trade, amount: trade.amount.map(() => 10_000) };
    const { financing, bound } = await solveVerified(including(equal, 0.3));
    expect(financing - bound).toBeLessThanOrEqual(10_000);
  });

  it("settles everything at inclusion 1, and lends nothing at inclusion 0", async () => {
    expect(await solveVerified(including(trade, 1))).toMatchObject({ settlement: totalOf(trade), gap: 0 });
    expect(await solveVerified(including(trade, 0))).toMatchObject({ financing: 0, gap: 0 });
  });

  it("keeps credit limits that bind, at a small gap", async () => {
    const limit = 500_000;
    expect(plain.positions.some((position) => -position > limit)).toBe(true);
    const limited = await solveVerified(including(trade, 0.25, new Float64Array(trade.companyCount).fill(limit)));
    expect(limited.goalReached).toBe(true);
    expect(limited.gap).toBeLessThan(0.03);
  });

  it("settles more than the paper when limits put the goal out of reach", async () => {
    const problem = including(trade, 0.9, new Float64Array(trade.companyCount).fill(100_000));
    const [best, paper] = [await solveVerified(problem), await solveVerified(problem, { strategy: "paper-add" })];
    expect(best.goalReached).toBe(false);
    expect(best.settlement).toBeGreaterThan(paper.settlement);
  });

  it("comes within 5% of its bound under limits of a twentieth of payables, or with that as cash", async () => {
    const amounts = turnoverOf(trade).owes.map((owed) => Math.round(owed / 20));
    const limited = await solveVerified({ network: trade, limits: amounts, target: within(totalOf(trade)) });
    const withCash = await solveVerified({ network: trade, limits: null, cash: amounts, target: within(0) });
    expect(Math.max(limited.gap, withCash.gap)).toBeLessThan(0.05);
    expect(withCash.settlement / limited.settlement).toBeGreaterThan(0.99);
  });

  it("settles most of its bound on a budget of a two-thousandth of the debt", async () => {
    const target = within(Math.round(totalOf(trade) / 2000));
    expect((await solveVerified({ network: trade, limits: null, target })).gap).toBeLessThan(0.25);
  });

  it.each([0, 30, 300, 3000])("meets the goal when stopped after %i looks at the clock", async (looks) => {
    let left = looks;
    const runtime = inlineRuntime(() => (left-- > 0 ? Infinity : 0));
    expect((await solveVerified(including(trade, 0.3), {}, runtime)).goalReached).toBe(true);
  });
});
