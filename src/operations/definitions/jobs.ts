import { z } from "../../app/zod.js";
import { UsageError } from "../../domain/errors.js";
import { PAGE_FIELDS, pageOf, text } from "../fields.js";
import { type Call, type JobBoard, operation } from "../operation.js";
import { JOB, WAIT } from "../views/job.js";

const ONE_JOB = z.strictObject({ id: z.uuid() });
/** Everybody has their own jobs, and an admin everybody's. */
const ON_THE_BOARD = { permission: "own", runs: "on the job board" } as const;

function boardOf({ jobs }: Call): JobBoard {
  if (jobs) return jobs;
  throw new UsageError("only a server has jobs: set SETOFF_URL and SETOFF_TOKEN");
}

export const listJobs = operation({
  name: "jobs list",
  summary: "List your own jobs, or as an admin everybody's, the newest first.",
  route: "GET /jobs",
  kind: "query",
  ...ON_THE_BOARD,
  input: z.strictObject(PAGE_FIELDS),
  output: pageOf(JOB),
  run: (call, page) => boardOf(call).list(call.caller, page),
});

export const showJob = operation({
  name: "jobs show",
  summary: "Show a job's progress, and in the end its result or its error.",
  route: "GET /jobs/{id}",
  kind: "query",
  ...ON_THE_BOARD,
  input: ONE_JOB.extend({ wait: WAIT }),
  output: JOB,
  run: (call, { id, wait }) => boardOf(call).show(call.caller, id, wait),
});

export const cancelJob = operation({
  name: "jobs cancel",
  summary: "Ask a job to stop. It ends as cancelled unless it has stored its change already.",
  route: "POST /jobs/{id}/cancellation",
  kind: "change",
  takesDryRun: false,
  ...ON_THE_BOARD,
  input: ONE_JOB,
  output: JOB,
  run: (call, { id }) => boardOf(call).cancel(call.caller, id),
});

export const downloadJobFile = operation({
  name: "jobs download",
  summary: "Download one file that a job made, or with no name all of them in a zip archive.",
  route: "GET /jobs/{id}/files",
  kind: "query",
  isDownload: true,
  ...ON_THE_BOARD,
  input: ONE_JOB.extend({ name: text.optional().describe("As the job's result gives it, such as report-1.html.") }),
  output: z.object({}),
  async run(call, { id, name }) {
    await call.save([await boardOf(call).file(call.caller, id, name)]);
    return {};
  },
});
