// What the ledger's commands cost on the servers: beside solve, and a small change beside the ledger's size.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureSetoff, median, referenceData, scratchFolder } from "../support/measure.js";
import { withServers } from "../support/servers.js";

const ROUNDS = 3;
const GOAL = ["--inclusion", "0.35"];
const SIZES = [15_000, 1_500_000];
const CHANGED = 100;

export function run(scorecard) {
  return withServers(scorecard, "commands", async (freshLedger) => {
    await besideSolve(scorecard, freshLedger);
    await smallChanges(scorecard, freshLedger);
  });
}

async function besideSolve(scorecard, freshLedger) {
  const path = referenceData("networks/trade-145540.csv", scorecard, "run, confirm and report beside solve");
  if (!path) return;
  const { env } = await freshLedger();
  const out = join(scratchFolder(), "report.html");
  measureSetoff(["ingest", path], env);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const solve = measureSetoff(["solve", path, ...GOAL]).seconds;
    const { seconds: run, result } = measureSetoff(["run", ...GOAL], env);
    const id = String(result.proposals[0].id);
    const report = measureSetoff(["report", id, "--out", out], env).seconds;
    const [confirm, reverse] = ["confirm", "reverse"].map(
      (verb) => measureSetoff(["proposals", verb, id], env).seconds,
    );
    return { solve, run, report, confirm, reverse };
  });
  scorecard.table(rounds.map(inSeconds));
  const ratio = (one, other) => median(rounds.map((round) => round[one] / round[other]));
  scorecard.atMost("run over solve on trade-145540, median", ratio("run", "solve"), 1.5);
  scorecard.atMost("confirm over solve, median", ratio("confirm", "solve"), 0.5);
  scorecard.atMost("report over run, median", ratio("report", "run"), 1.5);
}

async function smallChanges(scorecard, freshLedger) {
  const folder = scratchFolder();
  const table = (name, header, row) => {
    writeFileSync(
      join(folder, name),
      `${[header, ...Array.from({ length: CHANGED }, (_, at) => row(at + 1))].join("\n")}\n`,
    );
    return join(folder, name);
  };
  const times = [];
  for (const size of SIZES) {
    const { env } = await freshLedger();
    const path = join(folder, `${size}.csv`);
    measureSetoff(["generate", "--invoices", String(size), "--out", path]);
    measureSetoff(["ingest", path], env);
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      const invoices = table(
        "new.csv",
        "id,debtor,creditor,amount",
        (at) => `N${round}-${at},C${at},C${at + 500},10.00`,
      );
      const payments = table("paid.csv", "invoice,amount,payment_id", (at) => `S1-${at * 100},0.01,P${round}`);
      const ingest = measureSetoff(["ingest", invoices], env).seconds;
      const paid = measureSetoff(["payments", "import", payments], env);
      const undo = measureSetoff(["batches", "undo", String(paid.result.batch_id)], env).seconds;
      return { ingest, "payments import": paid.seconds, undo };
    });
    times.push(
      Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, median(rounds.map((round) => round[name]))])),
    );
  }
  scorecard.table(times.map((time, at) => ({ "open invoices": SIZES[at].toLocaleString("en"), ...inSeconds(time) })));
  for (const name of Object.keys(times[0])) {
    scorecard.atMost(`${name} of ${CHANGED} rows at 1.5 million over 15,000`, times[1][name] / times[0][name], 2);
  }
}

function inSeconds(times) {
  return Object.fromEntries(Object.entries(times).map(([name, seconds]) => [name, `${seconds.toFixed(2)} s`]));
}
