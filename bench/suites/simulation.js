// Seeded nights on each back end, each audited against an independent model.
import { scratchFolder } from "../support/measure.js";
import { simulate } from "../support/nights/simulation.js";
import { withServers } from "../support/servers.js";

const RECIPE = { seed: 2026, invoicesPerNight: 60 };
// A night opens the ledger about twenty times, and the embedded one takes most of a second each time.
const NIGHTS = { servers: 60, embedded: 10 };

export async function run(scorecard, nightsOn = NIGHTS) {
  const events = {};
  const play = async (backEnd, env) => {
    const nights = nightsOn[backEnd];
    const faults = [];
    try {
      events[backEnd] = await simulate({ ...env, SETOFF_HOME: scratchFolder() }, { ...RECIPE, nights });
    } catch (error) {
      faults.push(error);
      console.log(error);
    }
    scorecard.atMost(`simulation, ${backEnd}: departures from the model in ${nights} nights`, faults.length, 0);
  };
  await withServers(scorecard, "simulation", async (freshLedger) => play("servers", (await freshLedger()).env));
  await play("embedded", {});
  const played = Object.entries(events);
  if (played.length === 0) return;
  const countsOf = (event) => Object.fromEntries(played.map(([backEnd, counts]) => [backEnd, counts[event] ?? 0]));
  scorecard.table(Object.keys(played[0][1]).map((event) => ({ event, ...countsOf(event) })));
}
