import fc from "fast-check";
import { closenessOf, DEFAULT_PAPER_SETTINGS } from "../../src/domain/paper-settings.js";
import { findCandidates } from "../../src/graph/memory/find-candidates.js";
import { Configuration } from "../../src/solver/configuration.js";
import { Random } from "../../src/solver/random.js";
import { turnoverOf } from "../../src/solver/turnover.js";

export const atLeast = (settlement: number) => ({ kind: "settlement", atLeast: settlement }) as const;
export const within = (budget: number) => ({ kind: "financing", atMost: budget }) as const;
export const NO_BUDGET = within(Number.MAX_SAFE_INTEGER);

/** A network written as `"AB10 BC9"`: A owes B 10, and B owes C 9. */
export function networkOf(text: string) {
  const words = text.split(" ").filter(Boolean);
  const companyAt = (place) => Int32Array.from(words, (word) => word.charCodeAt(place) - "A".charCodeAt(0));
  const [debtor, creditor] = [companyAt(0), companyAt(1)];
  const amount = Float64Array.from(words, (word) => Number(word.slice(2)));
  return { companyCount: Math.max(-1, ...debtor, ...creditor) + 1, debtor, creditor, amount };
}

/** A configuration of the written network, with the invoices at these places settled. */
export function configurationOf(text: string, target, settled: number[] = [], limits?: number[]) {
  const network = networkOf(text);
  const selected = Uint8Array.from(network.amount, (_, invoice) => Number(settled.includes(invoice)));
  return new Configuration({ network, target, limits: limits ? Float64Array.from(limits) : null }, selected);
}

export function settledOf({ selected }) {
  return [...selected.keys()].filter((invoice) => selected[invoice]);
}

export function stageContext(network, changes = {}, seed = 1) {
  const settings = { ...DEFAULT_PAPER_SETTINGS, ...changes };
  const candidates = findCandidates(network, closenessOf(settings, "EUR"));
  return { candidates, settings, random: new Random(seed), shouldStop: () => false, onStage: () => {} };
}

export function totalOf({ amount }) {
  return amount.reduce((sum, each) => sum + each, 0);
}

/** The figures of a selection, counted from nothing. */
export function recount({ network, target, limits, cash }, selected) {
  const positions = Array.from({ length: network.companyCount }, (_, company) => cash?.[company] ?? 0);
  let settlement = 0;
  for (const invoice of settledOf({ selected })) {
    settlement += network.amount[invoice];
    positions[network.debtor[invoice]] -= network.amount[invoice];
    positions[network.creditor[invoice]] += network.amount[invoice];
  }
  const financing = positions.reduce((sum, position) => sum + Math.max(0, -position), 0);
  const keepsLimits = !limits || positions.every((position, company) => -position <= limits[company]);
  const meetsGoal = target.kind === "settlement" ? settlement >= target.atLeast : financing <= target.atMost;
  return { settlement, financing, keepsLimits, meetsGoal };
}

/** Every selection of a small network, with its figures. */
export function everySelection(problem) {
  const count = problem.network.amount.length;
  return Array.from({ length: 2 ** count }, (_, bits) => {
    const selected = Uint8Array.from({ length: count }, (_, invoice) => (bits >> invoice) & 1);
    return { selected, ...recount(problem, selected) };
  });
}

const COMPANIES = "ABCDE";

export const smallNetworks = fc
  .array(fc.tuple(fc.nat(4), fc.nat(3), fc.integer({ min: 1, max: 30 })), { maxLength: 9, size: "max" })
  .map((rows) => rows.map(([from, step, amount]) => `${COMPANIES[from]}${COMPANIES[(from + 1 + step) % 5]}${amount}`))
  .map((words) => networkOf(words.join(" ")));

/** Either goal, with or without credit limits. */
export const smallProblems = fc
  .record({
    network: smallNetworks,
    isBudget: fc.boolean(),
    tenths: fc.nat(10),
    limits: fc.option(fc.array(fc.constantFrom(0, 5, 20, Infinity), { minLength: 5, maxLength: 5 }), { freq: 2 }),
  })
  .map(({ network, isBudget, tenths, limits }) => {
    const share = Math.ceil((totalOf(network) * tenths) / 10);
    const target = isBudget ? within(Math.floor(share / 2)) : atLeast(share);
    return { network, target, limits: limits && Float64Array.from(limits.slice(0, network.companyCount)) };
  });

/** The same, and half of them with companies that have cash of their own. */
export const smallProblemsWithCash = fc
  .tuple(smallProblems, fc.option(fc.array(fc.constantFrom(0, 0, 3, 12), { minLength: 5, maxLength: 5 }), { freq: 2 }))
  .map(([problem, offered]) => ({
    ...problem,
    cash: offered && turnoverOf(problem.network).owes.map((owed, company) => Math.min(owed, offered[company])),
  }));

/** The same networks under a hurdle. Those drawn with a budget keep it as a cap. */
export const smallHurdleProblems = fc
  .tuple(smallProblemsWithCash, fc.constantFrom(0.5, 1, 1.1, 1.5, 2, 2.5, 3.333, 4, 30))
  .map(([problem, hurdle]) => ({
    ...problem,
    target: { ...within(problem.target.atMost ?? totalOf(problem.network)), hurdle },
  }));

/** Σ − KΦ in thousandths, which are whole. */
export function exactScore({ target }, { settlement, financing }) {
  return 1000 * settlement - Math.round(1000 * (target.hurdle ?? 0)) * financing;
}

export function forAll(arbitrary, check) {
  fc.assert(fc.property(arbitrary, check), { seed: 2021, numRuns: 300 });
}
