// What a server costs, and whether it keeps answering while it works.
import { openAsBlob } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { playMainJob } from "../support/main-job.js";
import { measureSetoff, median, referenceData, scratchFolder } from "../support/measure.js";
import { generatedFile, withAdmin } from "../support/served-ledger.js";
import { withServers } from "../support/servers.js";

const INVOICES = 145_540;
const ROUNDS = 3;
const CLIENTS = 50;
const IDLE_SECONDS = 10;
const RUN = { inclusion: 0.25 };

export async function run(scorecard) {
  const path = generatedFile(INVOICES);
  const upload = { files: { files: ["trade.csv", await openAsBlob(path)] } };
  const embedded = async () => ({ env: { SETOFF_HOME: scratchFolder() } });
  await ingestOverCommand(scorecard, "embedded", embedded, path, upload);
  await withAdmin((await embedded()).env, (server, token) => answersWhileBusy(scorecard, server, token, upload));
  await mainJob(scorecard, "embedded", embedded);
  await withServers(scorecard, "the server on Postgres", async (freshLedger) => {
    await mainJob(scorecard, "Postgres and Neo4j", freshLedger);
    await ingestOverCommand(scorecard, "Postgres and Neo4j", freshLedger, path, upload);
    await withAdmin((await freshLedger()).env, (server, token) => readersDuringRun(scorecard, server, token, upload));
  });
}

async function secondsOf(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

async function mainJob(scorecard, stores, freshLedger) {
  const path = referenceData("networks/sarafu-payments.csv", scorecard, `the main job with curl, ${stores}`);
  if (!path) return;
  const { proposal, faults } = await withAdmin((await freshLedger()).env, (server, token) =>
    playMainJob(server, token, path, scratchFolder()),
  );
  const { invoices, settlement, financing, inclusion } = proposal;
  scorecard.table([{ stores, invoices, settlement, financing, inclusion: inclusion.toFixed(4) }]);
  scorecard.atMost(
    `faults that SQL finds after the main job with curl, ${stores}${faults.map((fault) => `; ${fault}`).join("")}`,
    faults.length,
    0,
  );
}

async function ingestOverCommand(scorecard, stores, freshLedger, path, upload) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const { env } = await freshLedger();
    measureSetoff(["migrate"], env);
    const command = measureSetoff(["ingest", path], env).seconds;
    const http = await withAdmin((await freshLedger()).env, (server, token) =>
      secondsOf(() => server.get(token, "ingest", {}, upload)),
    );
    rounds.push({ command, http });
  }
  scorecard.table(
    rounds.map(({ command, http }) => ({ stores, command: `${command.toFixed(1)} s`, HTTP: `${http.toFixed(1)} s` })),
  );
  scorecard.atMost(
    `ingest over HTTP over the command's, ${stores}, median`,
    median(rounds.map(({ command, http }) => http / command)),
    1.2,
  );
}

async function answersWhileBusy(scorecard, server, token, upload) {
  for (const [name, ...request] of [
    ["ingest", {}, upload],
    ["run", RUN],
  ]) {
    let job = (await server.send(token, name, ...request)).json;
    const [waits, steps] = [[], new Set()];
    for (; job.finished_at === null; await sleep(50)) {
      waits.push(await secondsOf(() => server.fetch(null, "/healthz")));
      waits.push(
        await secondsOf(async () => {
          job = await server.get(token, "jobs show", { id: job.id });
        }),
      );
      if (job.progress) steps.add(job.progress.step);
    }
    if (job.status !== "succeeded") throw new Error(`the ${name} failed: ${job.error.message}`);
    scorecard.atMost(
      `longest wait for /healthz or progress during an embedded ${name}, of ${waits.length}, seconds`,
      Math.max(...waits),
      0.5,
    );
    scorecard.atLeast(`steps of the ${name} that were seen`, steps.size, 2);
  }
}

/** Each client asks again as soon as it has its answer, so the machine has no idle moment even before the run. */
async function readersDuringRun(scorecard, server, token, upload) {
  await server.get(token, "ingest", {}, upload);
  const reads = [
    (n) => ["invoices list", { company: `C${n}` }],
    (n) => ["invoices show", { id: n }],
    () => ["companies list"],
    () => ["proposals list"],
  ];
  async function readDuring(work) {
    const [waits, errors] = [[], []];
    let isDone = false;
    const client = async (_, first) => {
      for (let turn = first; !isDone; turn++) {
        const read = async () => {
          const { status } = await server
            .send(token, ...reads[turn % reads.length](1 + ((turn * 37) % 5_000)))
            .catch((error) => ({ status: error }));
          if (status !== 200) errors.push(status);
        };
        waits.push(await secondsOf(read));
      }
    };
    const clients = Array.from({ length: CLIENTS }, client);
    const seconds = await secondsOf(work);
    isDone = true;
    await Promise.all(clients);
    return {
      seconds,
      reads: waits.length,
      errors: errors.length,
      p95: waits.sort((one, other) => one - other)[Math.floor(0.95 * waits.length)],
    };
  }
  await readDuring(() => sleep(2_000));
  const idle = await readDuring(() => sleep(1000 * IDLE_SECONDS));
  const busy = await readDuring(() => server.get(token, "run", RUN));
  scorecard.table(
    Object.entries({ idle, "a run": busy }).map(([during, { seconds, reads, errors, p95 }]) => ({
      ...{ during, seconds: seconds.toFixed(0), reads, errors },
      "95th percentile": `${(1000 * p95).toFixed(0)} ms`,
    })),
  );
  scorecard.atMost(`errors of ${CLIENTS} clients`, idle.errors + busy.errors, 0);
  scorecard.atMost("their 95th percentile during a run over the idle one", busy.p95 / idle.p95, 5);
}
