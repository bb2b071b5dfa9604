// SIGKILL at 200 seeded points inside ingest, run and confirm. Each is audited, recovered from and audited again.
import { scratchFolder } from "../support/measure.js";
import { killRepeatedly } from "../support/nights/kills.js";
import { withServers } from "../support/servers.js";

// Several short ledgers rather than one long one, since every audit reads the whole ledger.
const SERVER_SEEDS = [1, 2, 3, 4];
const EMBEDDED_SEED = 5;
const KILLS_PER_SEED = 40;

export async function run(scorecard) {
  const survived = [];
  const play = async (backEnd, env, seed) => {
    try {
      const kills = await killRepeatedly({ ...env, SETOFF_HOME: scratchFolder() }, { seed, kills: KILLS_PER_SEED });
      survived.push(...kills.map((kill) => ({ backEnd, ...kill })));
    } catch (error) {
      console.log(error);
    }
  };
  await withServers(scorecard, "kills", async (freshLedger) => {
    const onServers = async () => {
      for (const seed of SERVER_SEEDS) await play("servers", (await freshLedger()).env, seed);
    };
    await Promise.all([onServers(), play("embedded", {}, EMBEDDED_SEED)]);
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
