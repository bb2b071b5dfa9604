import type { Command } from "commander";
import { drawReport } from "../../operations/definitions/exports.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { proposalArgument } from "../options/common.js";
import { borrowSolveOptions } from "../options/solve.js";
import { examples, printable, printResult } from "../output.js";
import { performForFiles } from "../perform.js";

export function register(program: Command): void {
  const report = program
    .command("report")
    .description("write the funder's report on a proposal, as one HTML file that needs no network")
    .addArgument(proposalArgument())
    .option("--out <file>", "where to write it (default: report-ID.html)")
    .option("--no-frontier", "leave out the frontier, which takes most of the time");
  borrowSolveOptions(report, ["threads"])
    .addHelpText("after", examples("setoff report 12 --out report.html"))
    .action(async (id: number, { out: path = `report-${id}.html` }, command: Command) => {
      await checkWritable(path);
      const { files } = await performForFiles(command, drawReport, { id });
      for (const [, content] of files) await writeWhole(path, content);
      printResult(command, { id, file: path }, () => `Wrote ${printable(path)}. Open it in a browser.`);
    });
}
