// What `run`, `solve` and `frontier` say beside their proposals.

import { locate } from "../../domain/admission/invoice-key.js";
import { LEFT_OUT_REASONS } from "../../domain/left-out.js";
import type { run } from "../../operations/definitions/runs.js";
import type { OutputOf } from "../../operations/invoke.js";
import { EXIT_INPUT_REJECTED, formatTable } from "../output.js";
import { printNotice } from "../progress.js";
import { moneyText } from "./figures.js";

type RunJson = OutputOf<typeof run>;

const ROWS_SHOWN_MAX = 20;

/** One paragraph, or none when nothing was left out. */
export function leftOutText(leftOut: RunJson["left_out"]): string[] {
  if (leftOut.length === 0) return [];
  const rows = leftOut.map(({ reason, invoices, amount, currency }) => [
    LEFT_OUT_REASONS[reason],
    invoices.toLocaleString("en"),
    moneyText(amount, currency),
  ]);
  const isPending = leftOut.some(({ reason }) => reason === "held" || reason === "conflict");
  const advice = isPending ? "\nTo decide on what is held or in conflict: setoff documents list" : "";
  return [formatTable(["Left out of the run", "Invoices", "Amount"], rows) + advice];
}

/** Says on stderr what there is to warn of. */
export function tellOfClearing(output: Pick<RunJson, "unmatched_limits"> & Partial<RunJson>): void {
  tellOfUnmatched(output.unmatched_limits, "limits");
  for (const warning of output.warnings ?? []) printNotice(`Warning: ${warning}.`);
  tellOfUnmatched(output.unmatched_cash ?? [], "rows of cash");
}

/** A row that caps a near match sets exit code 3, since somebody must say which company was meant. */
function tellOfUnmatched(unmatched: RunJson["unmatched_limits"], rows: string): void {
  const urgentFirst = unmatched.toSorted(
    (one, other) => other.caps.length - one.caps.length || other.near_matches.length - one.near_matches.length,
  );
  for (const { company, near_matches, caps, ...row } of urgentFirst.slice(0, ROWS_SHOWN_MAX)) {
    const question = near_matches.length > 0 ? ` Did you mean ${near_matches.join(" or ")}?` : "";
    const cap = caps.length > 0 ? ` This limit caps ${caps.join(" and ")} until the file has that very id.` : "";
    printNotice(`${locate(row)}: ${company} matches no company.${question}${cap}`);
  }
  const more = unmatched.length - ROWS_SHOWN_MAX;
  if (more > 0) printNotice(`${more.toLocaleString("en")} more ${rows} match no company (--json lists all).`);
  if (unmatched.some(({ caps }) => caps.length > 0)) process.exitCode = EXIT_INPUT_REJECTED;
}
