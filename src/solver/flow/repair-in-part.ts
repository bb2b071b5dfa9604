import type { Problem, Target } from "../problem.js";
import { turnoverOf } from "../turnover.js";
import { type FlowSolution, settleInPart } from "./settle-in-part.js";

/** Keeps the most of an earlier partial answer that the limits and the budget allow, and adds only what the goal lacks. */
export function repairInPart(
  problem: Problem,
  previous: Float64Array,
): Pick<FlowSolution, "settled" | "settlement" | "financing"> {
  const { network, target } = problem;
  const earlier = { ...network, amount: network.amount.map((amount, invoice) => Math.min(amount, previous[invoice])) };
  const keepMost: Target = target.kind === "financing" ? target : { kind: "settlement", atLeast: Infinity };
  const kept = settleInPart({ ...problem, network: earlier, target: keepMost });
  if (target.kind === "settlement" && kept.settlement >= target.atLeast) return kept;

  const { owes, isOwed } = turnoverOf({ ...network, amount: kept.settled });
  const opening = isOwed.map((received, company) => received - owes[company]);
  const rest = { ...network, amount: network.amount.map((amount, invoice) => amount - kept.settled[invoice]) };
  const lacking: Target =
    target.kind === "financing" ? target : { ...target, atLeast: target.atLeast - kept.settlement };
  const added = settleInPart({ ...problem, network: rest, target: lacking }, { opening });
  const settled = kept.settled.map((part, invoice) => part + added.settled[invoice]);
  const settlement = kept.settlement + added.settlement;
  // Limits can put the goal out of reach of additions alone, though not of a fresh start.
  if (target.kind === "settlement" && settlement < target.atLeast) return settleInPart(problem);
  return { settled, settlement, financing: added.financing };
}
