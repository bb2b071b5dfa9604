// The default strategy at its default effort: quality, time and memory, and what each of its stages adds.
import { holdAgainstEarlier } from "../support/earlier-figures.js";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

export async function run(scorecard) {
  const rows = referenceRows(scorecard, "the optimiser");
  if (rows.length === 0) return;
  const answers = rows.map((row) => ({ row, ...measureSolve(row.file, "--inclusion", row.inclusion) }));
  for (const answer of answers) {
    const { row, share, gap, seconds, megabytes } = answer;
    holdAgainstEarlier(scorecard, row.name, answer);
    if (row.network === "trade-333") scorecard.atMost(`${row.name}, gap`, gap, 0.01);
    scorecard.atMost(`${row.name}, financing over the best known`, share / row.best_known, 1.01);
    if (row.network !== "trade-145540") continue;
    scorecard.atMost(`${row.name}, seconds for the whole command`, seconds, 10);
    scorecard.atMost(`${row.name}, megabytes`, megabytes, 1024);
  }
  const slowest = (network) =>
    Math.max(...answers.filter(({ row }) => row.network === network).map(({ seconds }) => seconds));
  scorecard.atMost("time on trade-333 over that on trade-16680", slowest("trade-333") / slowest("trade-16680"), 1);
  scorecard.table(answers.map(summary));
  scorecard.table(answers.filter(({ row }) => row.name === "trade-145540 at 0.25").flatMap(stageRows));

  const fileOf = (network) => rows.find((row) => row.network === network).file;
  const whole = measureSolve(fileOf("sarafu-payments"), "--budget", "0");
  scorecard.atLeast(
    `sarafu-payments with budget 0, inclusion (in ${whole.seconds.toFixed(1)} s)`,
    whole.inclusion,
    0.3,
  );
  const inPart = measureSolve(fileOf("sarafu-netted"), "--budget", "0", "--partial");
  scorecard.atLeast("sarafu-netted with budget 0 in part, inclusion", Number(inPart.inclusion.toFixed(5)), 0.67359);
}

function summary({ row, share, gap, seconds, megabytes }) {
  return {
    network: row.network,
    inclusion: row.inclusion,
    paper: percent(row.paper),
    "best known": percent(row.best_known, 4),
    setoff: percent(share, 4),
    gap: percent(gap),
    seconds: seconds.toFixed(1),
    MB: megabytes.toFixed(0),
  };
}

function stageRows({ stages, total }) {
  return stages.map(({ stage, inclusion, financing, seconds }) => ({
    stage,
    inclusion: percent(inclusion, 3),
    financing: percent(financing / total, 4),
    seconds: seconds.toFixed(1),
  }));
}
