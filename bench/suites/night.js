// A whole night on the servers (ingest the day's invoices, run, confirm) against its size and against history.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatedCsv } from "../../dist/app/generate/generated-csv.js";
import { writeWhole } from "../../dist/report/files/write-whole.js";
import { measureSetoff, scratchFolder } from "../support/measure.js";
import { Operator } from "../support/nights/operator.js";
import { runSql, withServers } from "../support/servers.js";

const NEW_SHARE = 0.1;
const HISTORY_NIGHTS = 60;
const TIMED_NIGHTS = 3;
const GOAL = ["--inclusion", "0.35"];
// Too high to bind. It makes a run read the loans outstanding, which pile up since none is repaid.
const LIMIT = ["--default-limit", "1000000000000"];

export async function run(scorecard, { invoices = 1_500_000, invoicesPerPastNight = 10_000 } = {}) {
  await withServers(scorecard, "night", async (freshLedger) => {
    await againstHistory(scorecard, freshLedger, invoicesPerPastNight);
    await againstSize(scorecard, freshLedger, invoices);
  });
}

async function againstSize(scorecard, freshLedger, invoices) {
  const sizes = [invoices / 10, invoices];
  const nights = [];
  for (const size of sizes) {
    const ledger = await freshLedger();
    const [backlog, day] = split(await generated(size, 1));
    measureSetoff(["ingest", backlog], ledger.env);
    nights.push(await timeNight(ledger, day, GOAL));
  }
  const [small, large] = sizes.map((size) => `${size.toLocaleString("en")} open invoices`);
  scorecard.table(comparison([small, large], nights));
  scorecard.atMost(`a night at ${large} over one at ${small}`, nights[1].whole / nights[0].whole, 12);
}

/** Both ledgers start each timed night with nothing open and get the same invoices, so only their pasts differ. */
async function againstHistory(scorecard, freshLedger, invoices) {
  const ledgers = [await freshLedger(), await freshLedger()];
  await pastNight(ledgers[0], await generated(invoices, 1));
  for (let night = 1; night <= HISTORY_NIGHTS; night++) await pastNight(ledgers[1], await generated(invoices, night));
  const totals = [{}, {}];
  for (let night = 1; night <= TIMED_NIGHTS; night++) {
    const day = await generated(invoices, HISTORY_NIGHTS + night);
    for (const [index, ledger] of ledgers.entries()) {
      for (const [stage, seconds] of Object.entries(await timeNight(ledger, day, [...GOAL, ...LIMIT]))) {
        totals[index][stage] = (totals[index][stage] ?? 0) + seconds / TIMED_NIGHTS;
      }
      await settleEverything(new Operator(ledger.env));
    }
  }
  scorecard.table(comparison(["after 1 night", `after ${HISTORY_NIGHTS} nights`], totals));
  const name = `a night of ${invoices.toLocaleString("en")} invoices after ${HISTORY_NIGHTS} such nights, over after one`;
  scorecard.atMost(name, totals[1].whole / totals[0].whole, 1.3);
}

async function timeNight({ env, access }, day, runArguments) {
  const ingest = measureSetoff(["ingest", day], env);
  const cleared = measureSetoff(["run", ...runArguments], env);
  const confirm = measureSetoff(["proposals", "confirm", String(cleared.result.proposals[0].id)], env);
  const [times] = await runSql(access.databaseUrl, `select * from setoff.runs where id = ${cleared.result.run_id}`);
  return {
    ingest: ingest.seconds,
    "run: graph and candidates": times.load_seconds,
    "run: solve and verify": times.solve_seconds,
    "run: store": times.store_seconds,
    "run: start and end": cleared.seconds - times.load_seconds - times.solve_seconds - times.store_seconds,
    confirm: confirm.seconds,
    whole: ingest.seconds + cleared.seconds + confirm.seconds,
  };
}

async function pastNight({ env }, day) {
  const operator = new Operator(env);
  await operator.ingestFile(day);
  await settleEverything(operator);
}

async function settleEverything(operator) {
  const [proposal] = await operator.run({ goal: { inclusion: 1 }, partial: true });
  await operator.decide(proposal.id, "confirmed");
}

const folder = scratchFolder();

async function generated(invoices, seed) {
  const path = join(folder, `${invoices}-${seed}.csv`);
  await writeWhole(path, generatedCsv({ invoices, seed }));
  return path;
}

function split(path) {
  const [header, ...rows] = readFileSync(path, "utf8").trimEnd().split("\n");
  const cut = Math.round(rows.length * (1 - NEW_SHARE));
  return [rows.slice(0, cut), rows.slice(cut)].map((part, index) => {
    writeFileSync(`${path}.${index}.csv`, `${header}\n${part.join("\n")}\n`);
    return `${path}.${index}.csv`;
  });
}

function comparison(titles, [first, second]) {
  return Object.keys(first).map((stage) => ({
    stage,
    [`${titles[0]}, s`]: first[stage].toFixed(2),
    [`${titles[1]}, s`]: second[stage].toFixed(2),
    ratio: (second[stage] / first[stage]).toFixed(2),
  }));
}
