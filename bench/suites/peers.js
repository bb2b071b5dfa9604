// General MIP solvers on the same networks and cores, each given ten times the wall time of our whole command.
import { execFileSync, spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { hardRows } from "../support/hard-rows.js";
import { measureSolve, percent, referenceRows } from "../support/reference-rows.js";

const PYTHON = process.env.SETOFF_PEERS_PYTHON ?? "python3";
const SCRIPT = fileURLToPath(new URL("../peers/solve_mip.py", import.meta.url));
const INVOICES_MIN = 16_680;
const TIME_FACTOR = 10;

export async function run(scorecard) {
  // Their native libraries clash when loaded into one process, so each is tried, and run, on its own.
  if (["highspy", "ortools"].some((name) => spawnSync(PYTHON, ["-c", `import ${name}`]).status !== 0)) {
    scorecard.skip("the peers", "set SETOFF_PEERS_PYTHON to a Python that has bench/peers/requirements.txt installed");
    return;
  }
  const inclusions = referenceRows(scorecard, "the peers").map((row) => ({
    ...row,
    flags: ["--inclusion", row.inclusion],
  }));
  for (const [rows, figure] of [
    [inclusions, "financing"],
    [hardRows(scorecard, "the peers"), "settlement"],
  ]) {
    const table = rows.filter(({ invoices }) => invoices >= INVOICES_MIN).map((row) => compare(scorecard, row, figure));
    if (table.length > 0) scorecard.table(table);
  }
}

/** `figure` is what the row's goal leaves to be optimised. */
function compare(scorecard, { name, file, flags }, figure) {
  const ours = measureSolve(file, ...flags);
  const seconds = TIME_FACTOR * ours.seconds;
  const line = {
    row: name,
    [`setoff's ${figure}`]: percent(ours[figure] / ours.total, 4),
    "peer seconds": seconds.toFixed(0),
  };
  for (const peer of ["highs", "cp-sat"]) {
    const args = [SCRIPT, peer, file, String(seconds), String(availableParallelism()), ...flags];
    const found = JSON.parse(execFileSync(PYTHON, args, { encoding: "utf8" }));
    const ratio = found && found[figure] / 100 / ours[figure];
    if (figure === "financing") scorecard.atLeast(`${name}, ${peer}'s financing over ours`, ratio ?? Infinity, 1);
    else scorecard.atMost(`${name}, ${peer}'s settlement over ours`, ratio ?? 0, 1);
    line[peer] = found ? `${percent(found[figure] / 100 / ours.total, 4)} (${ratio.toFixed(3)})` : "no solution";
  }
  return line;
}
