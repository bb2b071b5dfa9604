// Seeded years of open-items lists from both sides, audited each month against what is truly owed.
import { scratchFolder } from "../support/measure.js";
import { playYear } from "../support/months/months.js";
import { withServers } from "../support/servers.js";

const RECIPE = { companies: 8, invoicesPerMonth: 150 };
const SEEDS = [1, 2, 3, 4];

export async function run(scorecard) {
  await withServers(scorecard, "months", async (freshLedger) => {
    const years = [];
    for (const seed of SEEDS) {
      const env = { ...(await freshLedger()).env, SETOFF_HOME: scratchFolder() };
      await playYear(env, { ...RECIPE, seed }).then((events) => years.push(events), console.log);
    }
    const totalOf = (event) => years.reduce((sum, events) => sum + (events[event] ?? 0), 0);
    if (years.length > 0) scorecard.table(Object.keys(years[0]).map((event) => ({ event, count: totalOf(event) })));
    scorecard.atLeast("years of lists that agree with the model in every month", years.length, SEEDS.length);
  });
}
