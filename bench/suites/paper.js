// The paper's two strategies against their targets, their growth with size, and the answers to its open questions.
import { generateNetwork } from "../../dist/app/generate/generate-network.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS, stagesOf } from "../../dist/domain/paper-settings.js";
import { poseProblem } from "../../dist/engine/pose-problem.js";
import { findCandidates } from "../../dist/graph/memory/find-candidates.js";
import { runStages } from "../../dist/solver/paper/run-stages.js";
import { Random } from "../../dist/solver/random.js";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

const STRATEGIES = ["paper-add", "paper-remove"];
const LEAST_INVOICES = 16_680;
const SEEDS = [1, 2, 3];

// Each is [the flags that say it, the settings they make].
const BILATERAL_WAYS = [
  ["defaults", {}],
  ["--bilateral-ordered", { bilateralOrdered: true }],
  ["--bilateral-limit few", { bilateralLimit: "few" }],
];
const PATH_WAYS = [
  ["defaults", {}],
  ["--path-net-positions", { pathNetPositions: true }],
  ["--path-criterion difference", { pathCriterion: "difference" }],
];
const ANNEALING_WAYS = [
  ["defaults", {}],
  ...["linear", "logarithmic", "none"].flatMap((coolingLaw) => [
    [`--cooling-law ${coolingLaw}`, { coolingLaw }],
    [`--cooling-law ${coolingLaw} --annealing-temperature 1e-5`, { coolingLaw, annealingTemperature: 1e-5 }],
  ]),
  ["--annealing-temperature 0", { annealingTemperature: 0 }],
  ["--annealing-choice frontier", { annealingChoice: "frontier" }],
  ["--annealing-iterations 100000", { annealingIterations: 100_000 }],
  ["--annealing-iterations 2000000", { annealingIterations: 2_000_000 }],
];

export async function run(scorecard) {
  checkReference(scorecard);
  const network = generateNetwork({ invoices: 145_540, seed: 1 });
  scorecard.table(BILATERAL_WAYS.map((way) => measureWay(network, "paper-add", "bilateral", way)));
  scorecard.table(PATH_WAYS.map((way) => measureWay(network, "paper-add", "paths", way)));
  scorecard.table(ANNEALING_WAYS.map((way) => measureWay(network, "paper-remove", null, way)));
  scorecard.table([150_000, 1_500_000].flatMap(measureSize));
}

function checkReference(scorecard) {
  const rows = referenceRows(scorecard, "the paper's targets").filter(({ invoices }) => invoices >= LEAST_INVOICES);
  for (const { network, inclusion, paper, file } of rows) {
    const isTimed = network === "trade-145540";
    for (const strategy of isTimed ? STRATEGIES : ["paper-remove"]) {
      const { share, seconds } = measureSolve(file, "--inclusion", inclusion, "--strategy", strategy);
      const name = `${strategy} on ${network} at ${inclusion}`;
      if (strategy === "paper-remove") scorecard.atMost(`${name}, financing over the reference`, share / paper, 1.03);
      if (isTimed) scorecard.atMost(`${name}, seconds for the whole command`, seconds, 5);
    }
  }
}

/** The figures after each stage at inclusion 0.25, as shares of all debt, and the time that the stages took. */
function solve(network, strategy, changes, seed) {
  const settings = { ...DEFAULT_PAPER_SETTINGS, ...changes };
  const total = network.amount.reduce((sum, amount) => sum + amount, 0);
  const problem = poseProblem({ currency: "EUR", network, limits: null }, { inclusion: 0.25 });
  const candidates = findCandidates(network, closenessOf(settings, "EUR"));
  const after = {};
  const onStage = (name, { settlement, financing }) => {
    after[name] = { inclusion: settlement / total, financing: financing / total };
  };
  const started = process.cpuUsage();
  runStages(problem, stagesOf(strategy), {
    candidates,
    settings,
    random: new Random(seed),
    shouldStop: () => false,
    onStage,
  });
  const { user, system } = process.cpuUsage(started);
  return { after, cpuSeconds: (user + system) / 1e6 };
}

function measureWay(network, strategy, stage, [flags, changes]) {
  const runs = SEEDS.map((seed) => solve(network, strategy, changes, seed).after);
  const mean = (name, figure) => runs.reduce((sum, after) => sum + after[name][figure], 0) / runs.length;
  const atStage = stage && {
    [`ι after ${stage}`]: percent(mean(stage, "inclusion")),
    [`α after ${stage}`]: (mean(stage, "inclusion") / mean(stage, "financing")).toFixed(2),
  };
  return { [strategy]: flags, ...atStage, "final financing": percent(mean("annealing", "financing")) };
}

function measureSize(invoices) {
  // A network of its own for each strategy, since the solver keeps a network's sorted lists.
  return STRATEGIES.map((strategy) => {
    const { after, cpuSeconds } = solve(generateNetwork({ invoices, seed: 1 }), strategy, {}, 1);
    return { invoices, strategy, financing: percent(after.annealing.financing), "CPU seconds": cpuSeconds.toFixed(2) };
  });
}
