import loadHighs from "highs";
import { encodeCertificate } from "../../src/domain/certificate.js";
import { formatAmount } from "../../src/domain/money.js";
import { verify } from "../../src/engine/verifier/verify.js";
import { teamOfOne } from "../../src/solver/runtime.js";
import { solve } from "../../src/solver/solve.js";
import { everySelection, exactScore, stageContext, totalOf } from "./small-problems.js";

let highs: unknown;

/** Runs every task on the test's own thread, with a clock that stands still. */
export function inlineRuntime(secondsLeft = () => Infinity) {
  const context = { secondsLeft, loadHighs: () => (highs ??= loadHighs()) };
  return { ...context, team: teamOfOne(context), progress: () => {}, nowSeconds: () => 0 };
}

function requestOf(problem, changes = {}) {
  const { candidates, settings } = stageContext(problem.network);
  const plain = { strategy: "best", seed: 1, partial: false, overdue: null, preferBreadth: false, previous: null };
  return { problem, candidates, paper: settings, ...plain, ...changes };
}

/** The verifier's figures for an answer, as numbers. */
export function verified({ network, limits, cash, target }, { settled, certificate }, partial = false) {
  // Half a unit below the target, so that rounding up gives exactly the target.
  const inclusion = Math.max(0, target.atLeast - 0.5) / Math.max(1, totalOf(network));
  const goal =
    target.kind === "settlement"
      ? { inclusion }
      : { budget: formatAmount(BigInt(target.atMost), "EUR"), ...(target.hurdle && { hurdle: target.hurdle }) };
  const claim = {
    currency: "EUR",
    network,
    limits,
    cash,
    goal,
    partial,
    settled,
    certificate: encodeCertificate(certificate),
  };
  const figures = verify(claim);
  const { settlement, financing, bound, certifiedBound } = figures;
  const amounts = Object.entries({ settlement, financing, bound, certifiedBound }).map(([name, minor]) => [
    name,
    Number(minor),
  ]);
  return { ...figures, ...Object.fromEntries(amounts) };
}

export async function solveVerified(problem, changes = {}, runtime = inlineRuntime()) {
  const solution = await solve(requestOf(problem, changes), runtime);
  return { ...solution, ...verified(problem, solution, changes.partial) };
}

/** Rounded down, as bounds are. Under a budget alone it is the settlement. */
export function scoreOf(problem, figures) {
  return Math.floor(exactScore(problem, figures) / 1000);
}

/** By trying every selection: the least financing for an inclusion (Infinity out of reach), or the highest score. */
export function optimumOf(problem) {
  const allowed = everySelection(problem).filter(({ keepsLimits, meetsGoal }) => keepsLimits && meetsGoal);
  return problem.target.kind === "settlement"
    ? allowed.reduce((least, { financing }) => Math.min(least, financing), Infinity)
    : allowed.reduce((most, figures) => Math.max(most, scoreOf(problem, figures)), 0);
}
