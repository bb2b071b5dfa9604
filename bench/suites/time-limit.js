// The default strategy given a minute for each reference row and each hard row, and the hard rows in a hurry and
// with a little more time than they take by default.
import { hardRows } from "../support/hard-rows.js";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

const SECONDS = 60;
const SHORT_SECONDS = 10;
/** Of the default's own time. Runs differ by a third on a shared host. */
const SPARE_TIME_FACTOR = 1.5;
const PROVEN_WITHIN = 1e-4;
/** The reference table has six decimals. */
const TABLE_ROUNDING = 5e-7;

export async function run(scorecard) {
  const table = referenceRows(scorecard, "the time limit").map((row) => {
    const { share, gap, seconds } = measureSolve(
      row.file,
      "--inclusion",
      row.inclusion,
      "--time-limit",
      String(SECONDS),
    );
    const isProven = row.best_known - row.lower_bound <= PROVEN_WITHIN * row.best_known + 2 * TABLE_ROUNDING;
    scorecard.atMost(
      `${row.name}, financing over the best known`,
      share / row.best_known,
      isProven ? 1 + PROVEN_WITHIN : 1,
    );
    if (row.network.startsWith("trade")) scorecard.atMost(`${row.name}, gap`, gap, 0.03);
    scorecard.atMost(`${row.name}, seconds`, seconds, SECONDS);
    return { network: row.network, inclusion: row.inclusion, setoff: percent(share, 4), gap: percent(gap) };
  });
  if (table.length > 0) scorecard.table(table);

  const hardTable = hardRows(scorecard, "the time limit").map((row) => {
    const { inclusion, gap, seconds } = measureSolve(row.file, ...row.flags, "--time-limit", String(SECONDS));
    scorecard.atLeast(`${row.name}, settlement over the best known`, inclusion / row.best_known, 1);
    scorecard.atMost(`${row.name}, seconds`, seconds, SECONDS);
    const hurried = measureSolve(row.file, ...row.flags, "--time-limit", String(SHORT_SECONDS));
    scorecard.atMost(`${row.name}, seconds in a hurry`, hurried.seconds, SHORT_SECONDS);
    const plain = measureSolve(row.file, ...row.flags);
    const spare = measureSolve(row.file, ...row.flags, "--time-limit", (SPARE_TIME_FACTOR * plain.seconds).toFixed(1));
    const least = Math.min(inclusion, spare.inclusion);
    scorecard.atLeast(`${row.name}, settlement with time to spare over the default's`, least / plain.inclusion, 1);
    return {
      network: row.network,
      terms: row.terms,
      setoff: percent(inclusion),
      gap: percent(gap, 1),
      [`in ${SHORT_SECONDS} s`]: percent(hurried.inclusion),
    };
  });
  if (hardTable.length > 0) scorecard.table(hardTable);
}
