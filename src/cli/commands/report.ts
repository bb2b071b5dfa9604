import type { Command } from "commander";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { inContext } from "../in-context.js";
import { examples, printable, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { proposalArgument } from "../proposal-arguments.js";
import { borrowSolveOptions } from "../solve-options.js";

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
      const { drawReport, readReport } = await import("../../app/reports/draw-report.js");
      const path = out ?? `report-${proposalId}.html`;
      await checkWritable(path);
      const facts = await inContext(command, (context) => readReport(context, proposalId, frontier));
      await writeWhole(path, await withProgress((progress) => drawReport(facts, threads, progress)));
      printResult(command, { id: proposalId, file: path }, () => `Wrote ${printable(path)}. Open it in a browser.`);
    });
}
