// SIGKILL at 200 seeded points inside the commands that change the ledger. Each is audited, recovered from and
// audited again.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { scratchFolder } from "../support/measure.js";
import { withServers } from "../support/servers.js";

const KILL_THREAD = new URL("../support/nights/kill-thread.js", import.meta.url);

// Several short ledgers side by side rather than one long one, since every audit reads the whole ledger.
const LEDGERS = [
  ...[1, 2, 3].map((seed) => ({ backEnd: "servers", seed, kills: 60 })),
  { backEnd: "embedded", seed: 4, kills: 20 },
];

export async function run(scorecard) {
  await withServers(scorecard, "kills", async (freshLedger) => {
    const play = async ({ backEnd, ...recipe }) => {
      const env = { ...(backEnd === "servers" && (await freshLedger()).env), SETOFF_HOME: scratchFolder() };
      try {
        const [kills] = await once(new Worker(KILL_THREAD, { workerData: { env, recipe } }), "message");
        return kills.map((kill) => ({ backEnd, ...kill }));
      } catch (error) {
        console.log(error);
        return [];
      }
    };
    const survived = (await Promise.all(LEDGERS.map(play))).flat();
    if (survived.length > 0) scorecard.table(tally(survived));
    scorecard.atLeast("kills recovered from, with nothing lost or doubled", survived.length, 200);
  });
}

function tally(kills) {
  const rows = new Map();
  for (const { backEnd, command, committed } of kills) {
    const key = `${backEnd} ${command}`;
    if (!rows.has(key)) rows.set(key, { "back end": backEnd, command, "before its commit": 0, "after it": 0 });
    rows.get(key)[committed ? "after it" : "before its commit"]++;
  }
  return [...rows.keys()].sort().map((key) => rows.get(key));
}
