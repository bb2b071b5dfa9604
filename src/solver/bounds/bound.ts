import type { Certificate } from "../../domain/certificate.js";
import { HURDLE_PARTS } from "../../domain/goal.js";
import type { Network } from "../../domain/network.js";
import type { FlowSolution } from "../flow/settle-in-part.js";
import { hurdleOf, type Problem, type Target } from "../problem.js";

/** A certificate, and roughly the financing or the score that it proves. Only the verifier's figure is exact. */
export interface Bound {
  readonly certificate: Certificate;
  readonly value: number;
}

/** The flow bound: every company has a single case, priced at what cash is worth there. */
export function flowBound({ network, target }: Problem, flow: FlowSolution): Bound {
  const { settlement, financing, leverage } = flow;
  const certificate = flowCertificate(network, flow);
  if (target.kind === "financing") {
    return { certificate, value: scoreBound(target, settlement - leverage * financing, leverage) };
  }
  const value = leverage === 0 ? 0 : Math.max(0, Math.ceil(financing + (target.atLeast - settlement) / leverage));
  return { certificate, value };
}

/** The highest score within the budget, if Σ − leverage × Φ is at most `cap`. */
export function scoreBound(target: Target & { kind: "financing" }, cap: number, leverage: number): number {
  return cap + Math.max(0, leverage - hurdleOf(target)) * target.atMost;
}

function flowCertificate(network: Network, { leverage, cashValue }: FlowSolution): Certificate {
  const reward = Number.isInteger(leverage) ? 1 : HURDLE_PARTS;
  const cases = Int32Array.from(cashValue, (value) => Math.round(reward * value));
  const prices = network.debtor.map((debtor) => cases[debtor]);
  return { reward, penalty: Math.round(reward * leverage), prices, cases, searchedBound: null };
}

// A bound computed in floating point must be ahead by more than its rounding before it replaces another.
const ROUNDING_SHARE = 1e-9;

export function stronger(target: Target, held: Bound, offered: Bound): Bound {
  const lead = target.kind === "settlement" ? offered.value - held.value : held.value - offered.value;
  const scale = target.kind === "settlement" ? target.atLeast : held.value;
  return lead > ROUNDING_SHARE * scale ? offered : held;
}
