// Clients send keyed requests and retry until they are answered, while the server is killed again and again.
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../dist/solver/random.js";
import { scratchFolder } from "../support/measure.js";
import { Served } from "../support/served.js";
import { withAdmin } from "../support/served-ledger.js";
import { withServers } from "../support/servers.js";

const KILLS = 15;
const CLIENTS = 4;
const ROWS = 20;

export async function run(scorecard) {
  await underKills(scorecard, "embedded", {});
  await withServers(scorecard, "retries on Postgres and Neo4j", async (freshLedger) =>
    underKills(scorecard, "Postgres and Neo4j", (await freshLedger()).env),
  );
}

async function underKills(scorecard, stores, settings) {
  const env = { ...settings, SETOFF_HOME: scratchFolder() };
  const token = await withAdmin(env, (_, admin) => admin);
  const random = new Random(1);
  const count = { rounds: 0, retries: 0, lost: 0 };
  let server = await Served.start(env);
  let isOver = false;

  async function once(name, key, files) {
    for (; ; count.retries++, await sleep(100)) {
      const { status, json } = await server.ask(token, name, {}, { key, files }).catch(() => ({ status: 503 }));
      const isLost = json === null || json?.error?.code === "answer_lost";
      count.lost += Number(isLost);
      if (status === 200 || isLost) return;
      if (status !== 503) throw new Error(`${name} gave ${status}: ${JSON.stringify(json)}`);
    }
  }
  // The ledger would take a repeated file for what it has. So it is the batches that count how often each was carried out.
  async function client() {
    while (!isOver) {
      const round = count.rounds++;
      const table = (header, row) => [
        `${round}.csv`,
        [header, ...Array.from({ length: ROWS }, (_, n) => row(`${round}-${n}`, n))].join("\n"),
      ];
      await once("ingest", `ingest-${round}`, {
        files: table("id,debtor,creditor,amount", (id, n) => `${id},C${n},C${n + 1},10.00`),
      });
      await once("payments import", `pay-${round}`, { file: table("invoice,paid", (id) => `${id},3.00`) });
    }
  }
  const clients = Promise.all(Array.from({ length: CLIENTS }, client));
  for (let kill = 0; kill < KILLS; kill++) {
    await Promise.race([clients, sleep(500 + random.below(2_500))]);
    await server.stop("SIGKILL");
    server = await Served.start(env);
  }
  isOver = true;
  await clients;
  const query = `
    select (select count(*) from setoff.batches), (select count(distinct (kind, label)) from setoff.batches),
      (select count(*) from setoff.invoices where open_amount = 7), (select count(*) from setoff.invoices)`;
  const found = (await server.get(token, "sql", { query, as_text: true })).rows[0].map(Number);
  await server.stop();
  const expected = [2, 2, ROWS, ROWS].map((each) => each * count.rounds);
  scorecard.table([
    {
      stores,
      kills: KILLS,
      requests: 2 * count.rounds,
      retries: count.retries,
      "stored with the answer lost": count.lost,
    },
  ]);
  scorecard.atMost(
    `batches and invoices lost or doubled, ${stores}`,
    found.reduce((sum, one, at) => sum + Math.abs(one - expected[at]), 0),
    0,
  );
}
