// Policies night after night: what a hurdle scores over 90 nights, what a year costs, and a year of real payments.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureSetoff, referenceData, scratchFolder } from "../support/measure.js";
import { percent } from "../support/reference-rows.js";

/** Every policy is scored at this price of lending, whatever its own hurdle. */
const PRICE = 2.5;
const BEST_BUDGET_SCORE = 0.063;

export async function run(scorecard) {
  const networks = referenceData("networks", scorecard, "the backtests");
  const makeDates = networks && referenceData("tools/make-dates", scorecard, "the backtests");
  if (!makeDates) return;
  const folder = scratchFolder();
  const dated = (network, days) => {
    const file = join(folder, `${network}.csv`);
    const args = [makeDates, join(networks, `${network}.csv`), String(days)];
    writeFileSync(file, execFileSync(process.execPath, args, { maxBuffer: 2 ** 28 }));
    return file;
  };
  const table = [];
  const replay = (invoices, file, flags) => {
    const { result, ...cost } = measureSetoff(["backtest", file, ...flags.split(" ")]);
    const [{ total, settlement, financing, peak_capital, days_sooner, nights }] = result.backtests;
    const score = (settlement - PRICE * financing) / total;
    table.push({
      invoices,
      nights: nights.length,
      policy: flags,
      settled: percent(settlement / total),
      lent: percent(financing / total),
      "peak capital": percent(peak_capital / total),
      "days sooner": days_sooner?.toFixed(0),
      score: percent(score),
      "CPU seconds": cost.cpuSeconds.toFixed(0),
    });
    console.log(`${invoices}, ${flags}: ${cost.cpuSeconds.toFixed(0)} s of CPU`);
    return { score, ...cost };
  };

  const year = dated("trade-145540", 365);
  const once = measureSetoff(["solve", year, "--hurdle", "2.5"]);
  const nightly = replay("trade-145540", year, "--hurdle 2.5");
  scorecard.atMost("a year of nights over one solve, in time", nightly.seconds / once.seconds, 40);
  scorecard.atMost("the same in CPU time", nightly.cpuSeconds / once.cpuSeconds, 40);

  replay("nhs-london", join(networks, "nhs-london.csv"), "--hurdle 2.5");

  const quarter = dated("trade-16680", 90);
  const { score } = replay("trade-16680", quarter, "--hurdle 2.5");
  scorecard.atLeast("the score of 90 nights at a hurdle of 2.5", score, BEST_BUDGET_SCORE);
  const others = ["3", "5", "2.5 --every 7", "2.5 --partial", "2.5 --full-nights 90"];
  for (const flags of others) replay("trade-16680", quarter, `--hurdle ${flags}`);
  replay("trade-16680", quarter, "--budget 8000");
  scorecard.table(table);
}
