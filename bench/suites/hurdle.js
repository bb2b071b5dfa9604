// A hurdle on the trade networks, against the best score that any of several inclusions reaches.
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

const HURDLES = [2.5, 4];
const INCLUSIONS = [0.1, 0.15, 0.2, 0.25, 0.3];

export async function run(scorecard) {
  const trade = referenceRows(scorecard, "the hurdle").filter(({ network }) => network.startsWith("trade"));
  const files = new Map(trade.map(({ network, file }) => [network, file]));
  const table = [...files].flatMap(([network, file]) => {
    const included = INCLUSIONS.map((inclusion) => measureSolve(file, "--inclusion", String(inclusion)));
    const inclusionSeconds = included[INCLUSIONS.indexOf(0.25)].cpuSeconds;
    return HURDLES.map((hurdle) => {
      const scoreOf = ({ inclusion, share }) => inclusion - hurdle * share;
      const answer = measureSolve(file, "--hurdle", String(hurdle));
      const best = Math.max(...included.map(scoreOf));
      const certifiedGap = 1 - answer.score / answer.certified_bound;
      const slowdown = answer.cpuSeconds / inclusionSeconds;
      const name = `${network} at a hurdle of ${hurdle}`;
      scorecard.atLeast(`${name}, score over the best inclusion's`, scoreOf(answer) / best, 1);
      scorecard.atMost(`${name}, certified gap`, certifiedGap, 0.01);
      scorecard.atMost(`${name}, CPU time over that at inclusion 0.25`, slowdown, 1);
      return {
        network,
        hurdle,
        settlement: percent(answer.inclusion),
        financing: percent(answer.share),
        score: percent(scoreOf(answer), 3),
        "best inclusion's": percent(best, 3),
        "certified gap": percent(certifiedGap),
        "CPU over inclusion 0.25": slowdown.toFixed(2),
      };
    });
  });
  if (table.length > 0) scorecard.table(table);
}
