// General MIP solvers on the same networks and cores, each given ten times the wall time of our whole command.
import { execFileSync, spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

const PYTHON = process.env.SETOFF_PEERS_PYTHON ?? "python3";
const SCRIPT = fileURLToPath(new URL("../peers/solve_mip.py", import.meta.url));
const LEAST_INVOICES = 16_680;
const TIME_FACTOR = 10;

export async function run(scorecard) {
  // Their native libraries clash when loaded into one process, so each is tried, and run, on its own.
  if (["highspy", "ortools"].some((name) => spawnSync(PYTHON, ["-c", `import ${name}`]).status !== 0)) {
    scorecard.skip("the peers", "set SETOFF_PEERS_PYTHON to a Python that has bench/peers/requirements.txt installed");
    return;
  }
  const rows = referenceRows(scorecard, "the peers").filter(({ invoices }) => invoices >= LEAST_INVOICES);
  const table = rows.map((row) => {
    const ours = measureSolve(row.file, "--inclusion", row.inclusion);
    const seconds = TIME_FACTOR * ours.seconds;
    const line = {
      network: row.network,
      inclusion: row.inclusion,
      setoff: percent(ours.share, 4),
      "peer seconds": seconds.toFixed(0),
    };
    for (const peer of ["highs", "cp-sat"]) {
      const args = [SCRIPT, peer, row.file, row.inclusion, String(seconds), String(availableParallelism())];
      const { financing } = JSON.parse(execFileSync(PYTHON, args, { encoding: "utf8" }));
      const share = financing === null ? Infinity : financing / 100 / ours.total;
      scorecard.atLeast(`${row.name}, ${peer}'s financing over ours`, share / ours.share, 1);
      line[peer] = financing === null ? "no solution" : percent(share, 4);
    }
    return line;
  });
  if (table.length > 0) scorecard.table(table);
}
