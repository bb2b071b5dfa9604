import { describe, expect, it } from "vitest";
import { frontierAround } from "../../../dist/app/reports/frontier-around.js";
import { clearNetwork } from "../../../dist/engine/clear-network.js";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS } from "../../../src/domain/paper-settings.js";
import { defaultSolveOptions } from "../../../src/engine/solve-options.js";
import { findCandidates } from "../../../src/graph/memory/find-candidates.js";

describe("the frontier of a report", () => {
  const network = generateNetwork({ invoices: 18, seed: 2 });
  const debts = { currency: "EUR", network, limits: null };
  const candidates = findCandidates(network, closenessOf(DEFAULT_PAPER_SETTINGS, "EUR"));

  it.each([{ inclusion: 0.35 }, { budget: "3000" }])(
    "has a point at the proposal for %j, and none worse than it there",
    async (goal) => {
      const proposal = await clearNetwork({ ...debts, candidates }, { ...defaultSolveOptions(goal), threads: 1 });
      const points = await frontierAround(proposal, debts, 1, {});
      const own = points.findLast((point) => point.goal <= (goal.inclusion ?? proposal.inclusion));
      expect(own.goal).toBeCloseTo(goal.inclusion ?? proposal.inclusion, 3);
      expect(own.financing).toBeLessThanOrEqual(proposal.financing);
      expect(own.financingBound).toBeLessThanOrEqual(own.financing);
    },
  );
});
