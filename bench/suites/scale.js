// Ten times the invoices: the whole solve command on two generated networks.
import { join } from "node:path";
import { measureSetoff, scratchFolder } from "../support/measure.js";
import { measureSolve, percent } from "../support/reference-rows.js";

export async function run(scorecard) {
  const folder = scratchFolder();
  const [small, large] = [150_000, 1_500_000].map((invoices) => {
    const file = join(folder, `${invoices}.csv`);
    measureSetoff(["generate", "--invoices", String(invoices), "--seed", "1", "--out", file]);
    return { size: invoices, ...measureSolve(file, "--inclusion", "0.25") };
  });
  scorecard.atMost("time at 1.5 million over time at 150,000", large.seconds / small.seconds, 12);
  scorecard.atMost("megabytes at 1.5 million", large.megabytes, 3072);
  scorecard.atMost("gap at 1.5 million over gap at 150,000", large.gap / small.gap, 1.5);
  scorecard.table(
    [small, large].map(({ size, share, gap, seconds, megabytes, stages }) => ({
      invoices: size,
      financing: percent(share, 3),
      gap: percent(gap),
      seconds: seconds.toFixed(1),
      "of which": stages.map((stage) => `${stage.stage} ${stage.seconds.toFixed(1)}`).join(", "),
      MB: megabytes.toFixed(0),
    })),
  );
}
