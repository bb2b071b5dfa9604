import type { Command } from "commander";
import { Argument } from "commander";
import { cancelJob, downloadJobFile, listJobs, showJob } from "../../operations/definitions/jobs.js";
import { checkWritable, writeWhole } from "../../report/files/write-whole.js";
import { addPageOptions } from "../options/common.js";
import { examples, fieldsText, printable, printList, printResult } from "../output.js";
import { perform, performForFiles, performList } from "../perform.js";
import { timeText } from "../text/figures.js";

const jobArgument = (): Argument => new Argument("<id>", "the job, as in setoff jobs list");

export function register(program: Command): void {
  const group = program
    .command("jobs")
    .description("follow and cancel a server's long work")
    .addHelpText("after", examples("setoff jobs list"));
  addPageOptions(group.command("list"), 20)
    .description("list your own jobs, or as an admin everybody's, the newest first")
    .addHelpText("after", examples("setoff jobs list"))
    .action(async (_flags: unknown, command: Command) => {
      printList(
        command,
        await performList(command, listJobs),
        {
          Id: ({ id }) => id,
          "Made (UTC)": ({ created_at }) => timeText(created_at),
          Operation: ({ operation }) => operation,
          By: ({ actor }) => actor,
          Status: ({ status }) => status,
          Detail: ({ progress, error }) => error?.code ?? progress?.step ?? null,
        },
        "No jobs.",
      );
    });
  for (const [name, operation, description] of [
    ["show", showJob, "show a job's progress, and in the end its result or its error"],
    ["cancel", cancelJob, "ask a job to stop"],
  ] as const) {
    group
      .command(name)
      .description(description)
      .addArgument(jobArgument())
      .addHelpText("after", examples(`setoff jobs ${name} JOB`))
      .action(async (id: string, _flags: unknown, command: Command) => {
        const job = await perform(command, operation, { id });
        printResult(command, job, () => fieldsText(job));
      });
  }
  group
    .command("download")
    .description("save the files that a job made, as one zip archive")
    .addArgument(jobArgument())
    .option("--name <name>", "save only this file, as it is")
    .requiredOption("--out <file>", "where to write")
    .addHelpText("after", examples("setoff jobs download JOB --out files.zip"))
    .action(async (id: string, { out }: { out: string }, command: Command) => {
      await checkWritable(out);
      for (const [, content] of (await performForFiles(command, downloadJobFile, { id })).files)
        await writeWhole(out, content);
      printResult(command, { id, file: out }, () => `Wrote ${printable(out)}.`);
    });
}
