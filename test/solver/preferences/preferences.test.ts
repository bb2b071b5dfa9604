import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { stagesOf } from "../../../src/domain/paper-settings.js";
import { runStages } from "../../../src/solver/paper/run-stages.js";
import { preferBreadth } from "../../../src/solver/preferences/breadth.js";
import { preferOverdue } from "../../../src/solver/preferences/overdue.js";
import { Random } from "../../../src/solver/random.js";
import {
  atLeast,
  configurationOf,
  forAll,
  recount,
  settledOf,
  smallProblems,
  stageContext,
  totalOf,
  within,
} from "../../support/small-problems.js";

function figuresOf(configuration, overdue) {
  const { amount, debtor, creditor } = configuration.network;
  const settled = settledOf(configuration);
  return {
    ...recount(configuration.problem, configuration.selected),
    overdue: settled.reduce((sum, invoice) => sum + overdue[invoice] * amount[invoice], 0),
    served: new Set(settled.flatMap((invoice) => [debtor[invoice], creditor[invoice]])).size,
  };
}

/** Applies one preference, checks that it kept its terms, and gives the figures before and after. */
function shifted(configuration, overdue, prefer) {
  const before = figuresOf(configuration, overdue);
  prefer();
  const after = figuresOf(configuration, overdue);
  expect(after.keepsLimits).toBe(true);
  if (before.meetsGoal) expect(after.meetsGoal).toBe(true);
  else expect(after.settlement).toBeGreaterThanOrEqual(before.settlement);
  if (configuration.problem.target.kind === "settlement")
    expect(after.financing).toBeLessThanOrEqual(1.1 * before.financing);
  else expect(after.settlement).toBeGreaterThanOrEqual(0.96 * before.settlement);
  return { before, after };
}

const optimised = (problem) => runStages(problem, stagesOf("paper-remove"), stageContext(problem.network));

it("exchanges an invoice for an overdue one of like amount, but not for one past the price", () => {
  const settled = (text) => {
    const configuration = configurationOf(text, atLeast(200), [0, 1]);
    preferOverdue(configuration, Uint8Array.of(0, 0, 1), new Random(1));
    return settledOf(configuration);
  };
  expect(settled("AB100 BC100 BD105")).toEqual([0, 2]);
  expect(settled("AB100 BC100 BD115")).toEqual([0, 1]);
});

it("serves another company in place of a second invoice to the same one", () => {
  const configuration = configurationOf("AB100 BC50 BC50 BD52", atLeast(200), [0, 1, 2]);
  preferBreadth(configuration, new Random(1), Uint8Array.of(0, 1, 0, 0));
  expect(settledOf(configuration)).toEqual([0, 1, 3]);
});

it("changes nothing when nothing is overdue", () => {
  const configuration = configurationOf("AB100 BC100 BD100", atLeast(100), [0, 1]);
  preferOverdue(configuration, new Uint8Array(3), new Random(1));
  expect(settledOf(configuration)).toEqual([0, 1]);
});

it("keeps goal, limits and price on any small problem, and never loses what it prefers", () => {
  forAll(fc.tuple(smallProblems, fc.nat(511)), ([problem, bits]) => {
    const overdue = Uint8Array.from(problem.network.amount, (_, invoice) => (bits >> invoice) & 1);
    const configuration = optimised(problem);
    const first = shifted(configuration, overdue, () => preferOverdue(configuration, overdue, new Random(bits)));
    const second = shifted(configuration, overdue, () => preferBreadth(configuration, new Random(bits), overdue));
    expect(first.after.overdue).toBeGreaterThanOrEqual(first.before.overdue);
    expect(second.after.overdue).toBeGreaterThanOrEqual(first.after.overdue);
    expect(second.after.served).toBeGreaterThanOrEqual(first.after.served);
  });
});

const network = generateNetwork({ invoices: 8000, seed: 1 });
const overdue = Uint8Array.from(network.amount, (_, invoice) => Number(invoice % 4 === 0));

describe.each([
  ["an inclusion", atLeast(Math.ceil(totalOf(network) / 4)), null],
  ["a budget", within(Math.floor(totalOf(network) * 0.06)), null],
  ["credit limits", atLeast(Math.ceil(totalOf(network) / 4)), new Float64Array(network.companyCount).fill(1e6)],
])("on a trade network with %s", (_, target, limits) => {
  it("settles a third more overdue debt, then serves a third more companies without giving any of it up", () => {
    const configuration = optimised({ network, target, limits });
    const first = shifted(configuration, overdue, () => preferOverdue(configuration, overdue, new Random(1)));
    const second = shifted(configuration, overdue, () => preferBreadth(configuration, new Random(1), overdue));
    expect(first.after.overdue / first.before.overdue).toBeGreaterThan(4 / 3);
    expect(second.after.served / second.before.served).toBeGreaterThan(4 / 3);
    expect(second.after.overdue).toBeGreaterThanOrEqual(first.after.overdue);
  });
});
