// The Cypher step: checking the graph, then reading the network, the bilateral pairs and the close paths.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withContext } from "../../dist/app/context.js";
import { withSnapshot } from "../../dist/app/proposals/load-network.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS } from "../../dist/domain/paper-settings.js";
import { measureSetoff, referenceData, scratchFolder } from "../support/measure.js";
import { withServers } from "../support/servers.js";

const HUB_INVOICES = [5_000, 50_000];

export function run(scorecard) {
  return withServers(scorecard, "graph", async (freshLedger) => {
    const steps = [];
    const trade = referenceData("networks/trade-145540.csv", scorecard, "graph on trade-145540");
    if (trade) {
      const ledger = await freshLedger();
      steps.push(await measureStep("trade-145540", trade, ledger));
      scorecard.atMost("trade-145540, Cypher step, seconds", steps[0].cypherSeconds, 30);
      const { megabytes } = measureSetoff(["run", "--inclusion", "0.25"], ledger.env);
      scorecard.atMost("trade-145540, run on servers, MB in Node", megabytes, 1024);
    }
    for (const invoices of HUB_INVOICES)
      steps.push(await measureStep("one hub", hubFile(invoices), await freshLedger()));
    const [small, large] = steps.slice(-2);
    scorecard.atMost("ten times the hub, times the Cypher step", large.cypherSeconds / small.cypherSeconds, 12);
    scorecard.atMost("networks on which the back ends differ", steps.filter(({ same }) => !same).length, 0);
    scorecard.table(steps.map(tableRow));
  });
}

/** One company owes and is owed by 50 others, with half of the amounts equal: the worst case for pairing. */
function hubFile(invoices) {
  const file = join(scratchFolder(), "hub.csv");
  const rows = Array.from({ length: invoices }, (_, row) => {
    const parties = ["hub", `C${(row >> 2) % 50}`];
    return [row, ...(row % 2 === 0 ? parties : parties.reverse()), row % 4 < 2 ? 1000 : 1000 + row / 4];
  });
  writeFileSync(file, ["id,debtor,creditor,amount", ...rows].join("\n"));
  return file;
}

async function measureStep(name, file, { env, access }) {
  measureSetoff(["ingest", file], env);
  const [inCypher, cypherSeconds] = await timeLoad(access);
  const [inMemory, memorySeconds] = await timeLoad({ ...access, neo4j: null });
  return { name, loaded: inCypher, cypherSeconds, memorySeconds, same: isDeepStrictEqual(inCypher, inMemory) };
}

function timeLoad(settings) {
  return withContext(settings, {}, async (context) => {
    const started = performance.now();
    const load = ({ loadNetwork }) => loadNetwork("EUR", {}, closenessOf(DEFAULT_PAPER_SETTINGS, "EUR"));
    const loaded = await withSnapshot(context, load);
    return [loaded, (performance.now() - started) / 1000];
  });
}

function tableRow({ name, loaded, cypherSeconds, memorySeconds }) {
  return {
    network: name,
    invoices: loaded.invoiceIds.length,
    pairs: loaded.candidates.pairs.start.length - 1,
    paths: loaded.candidates.paths.incoming.length,
    "Cypher, s": cypherSeconds.toFixed(2),
    "in memory, s": memorySeconds.toFixed(2),
  };
}
