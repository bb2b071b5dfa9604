import type { Command } from "commander";
import { readStoreSettings } from "../../app/settings.js";
import { borrowSolveOptions } from "../borrow-solve-options.js";
import { examples, printable, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { proposalArgument } from "../proposal-arguments.js";

export function register(program: Command): void {
  const report = program
    .command("report")
    .description("write the funder's report on a proposal, as one HTML file that needs no network")
    .addArgument(proposalArgument())
    .option("--out <file>", "where to write it (default: report-ID.html)")
    .option("--no-frontier", "leave out the frontier, which takes most of the time");
  borrowSolveOptions(report, ["threads"])
    .addHelpText("after", examples("setoff report 12 --out report.html"))
    .action(async (proposalId: number, { out, frontier, threads = null }, command: Command) => {
      const { writeReport } = await import("../../app/reports/write-report.js");
      const path = out ?? `report-${proposalId}.html`;
      const request = { proposalId, path, withFrontier: frontier, threads };
      await withProgress((progress) => writeReport(readStoreSettings(), request, progress));
      printResult(command, { id: proposalId, file: path }, () => `Wrote ${printable(path)}. Open it in a browser.`);
    });
}
