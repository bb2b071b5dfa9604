// The default strategy under tight credit limits and small budgets, and with companies' own cash.
import { holdAgainstEarlier } from "../support/earlier-figures.js";
import { hardRows, writeShares } from "../support/hard-rows.js";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

export async function run(scorecard) {
  const rows = hardRows(scorecard, "the hard rows");
  if (rows.length === 0) return;
  const references = referenceRows(scorecard, "the hard rows");
  const answers = rows.map((row) => {
    const answer = measureSolve(row.file, ...row.flags);
    const reference = references.find(({ network }) => network === row.network);
    const slowdown = answer.seconds / measureSolve(row.file, "--inclusion", reference.inclusion).seconds;
    holdAgainstEarlier(scorecard, row.name, answer);
    const bound = answer.certified_bound / answer.total;
    scorecard.atLeast(`${row.name}, settlement over the best known`, answer.inclusion / row.best_known, 0.99);
    scorecard.atMost(`${row.name}, certified bound over the least known`, bound / row.upper_bound, 1.03);
    if (row.limits) scorecard.atMost(`${row.name}, gap`, answer.gap, 0.03);
    scorecard.atMost(`${row.name}, time over that at inclusion ${reference.inclusion}`, slowdown, 3);
    return { ...answer, row, bound, slowdown };
  });
  scorecard.table(answers.map(summary));

  const limited = answers.find(({ row }) => row.network === "trade-16680" && row.limits === "payables:0.05");
  const { file, limits } = limited.row;
  const withCash = measureSolve(file, "--budget", "0", "--cash", writeShares(file, limits, "cash"));
  const name = `trade-16680 with those amounts as cash (${percent(withCash.inclusion)}, gap ${percent(withCash.gap)})`;
  scorecard.atLeast(`${name}, settlement over that with limits`, withCash.inclusion / limited.inclusion, 0.99);
  scorecard.atMost(`${name}, gap beyond that with limits`, withCash.gap - limited.gap, 0.01);
}

function summary({ row, inclusion, bound, gap, seconds, slowdown }) {
  return {
    network: row.network,
    terms: row.terms,
    "best known": percent(row.best_known),
    default: percent(inclusion),
    "certified bound": percent(bound),
    gap: percent(gap, 1),
    seconds: seconds.toFixed(1),
    "over the reference row": slowdown.toFixed(1),
  };
}
