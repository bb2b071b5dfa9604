// What a command costs before it does any work, against bare Node and against a PGlite that is only started and stopped.
import { join } from "node:path";
import { measureNode, measureSetoff, median, scratchFolder } from "../support/measure.js";
import { withServers } from "../support/servers.js";

const ROUNDS = 5;
const BARE_PGLITE = `
  const { PGlite } = await import(${JSON.stringify(import.meta.resolve("@electric-sql/pglite"))});
  await (await PGlite.create(process.argv[1])).close();`;

export function run(scorecard) {
  const rounds = Array.from({ length: ROUNDS }, measureRound);
  const seconds = Object.fromEntries(
    Object.keys(rounds[0]).map((step) => [step, median(rounds.map((round) => round[step].cpuSeconds))]),
  );
  scorecard.table(
    Object.entries(seconds).map(([step, value]) => ({
      step,
      "CPU, median": `${value.toFixed(2)} s`,
      "over bare Node": (value / seconds["bare Node"]).toFixed(1),
    })),
  );
  const compare = (step, bare, limit) =>
    scorecard.atMost(`${step} over ${bare}, CPU`, seconds[step] / seconds[bare], limit);
  compare("a new ledger", "bare PGlite, new", 0.55);
  compare("a do-nothing command", "bare PGlite, reopened", 1.25);
  return besideRelease(scorecard);
}

/** In turns, on the embedded ledger and on Postgres, where the program's own start is most of the time. */
async function besideRelease(scorecard) {
  const release = process.env.SETOFF_RELEASE_BUILD;
  if (!release)
    return scorecard.skip("start-up beside the last release", "set SETOFF_RELEASE_BUILD to a built checkout of it");
  const compare = (stores, [today, then]) => {
    const commands = [
      () => measureSetoff(["migrate"], today),
      () => measureNode([join(release, "dist/cli/main.js"), "migrate", "--json"], then),
    ];
    const [, ...rounds] = Array.from({ length: 1 + 3 * ROUNDS }, () => commands.map((command) => command().seconds));
    scorecard.atMost(
      `a do-nothing command over the release's, ${stores}, median`,
      median(rounds.map(([one, other]) => one / other)),
      1.1,
    );
  };
  compare("embedded", [{ SETOFF_HOME: scratchFolder() }, { SETOFF_HOME: scratchFolder() }]);
  await withServers(scorecard, "start-up on Postgres", async (freshLedger) =>
    compare("Postgres", [(await freshLedger()).env, (await freshLedger()).env]),
  );
}

function measureRound() {
  const env = { SETOFF_HOME: scratchFolder() };
  const bare = ["--input-type=module", "--eval", BARE_PGLITE, join(env.SETOFF_HOME, "bare")];
  return {
    "bare Node": measureNode(["--eval", "0"]),
    "bare PGlite, new": measureNode(bare),
    "bare PGlite, reopened": measureNode(bare),
    "a new ledger": measureSetoff(["migrate"], env),
    "a do-nothing command": measureSetoff(["migrate"], env),
  };
}
