import { randomUUID } from "node:crypto";
import { SetoffError } from "../../domain/errors.js";
import type { Progress } from "../../domain/progress.js";
import { cancelJob, downloadJobFile, showJob } from "../../operations/definitions/jobs.js";
import { validate } from "../../operations/invoke.js";
import { type Operation, routeOf } from "../../operations/operation.js";
import { hasEnded, type JobJson } from "../../operations/views/job.js";
import { hasBody } from "../../operations/wire.js";
import type { Performer } from "../perform.js";
import { printNotice } from "../progress.js";
import { errorFrom, type HttpRequest, type ServerAccess, send, sendForJson } from "./connection.js";
import { fileIn, filesInArchive, formOf } from "./files.js";

/** How long the server may hold back its answer about a job, which is how often the progress is drawn. */
const WAIT_SECONDS = 1;

/** Runs operations on a server, with the same outputs, files and errors as they have here. */
export function performerOn(server: ServerAccess, progress: Progress): Performer {
  return async (operation, request, save) => {
    validate(operation, request);
    const { uploads = {}, dryRun } = request;
    const plain = requestFor(operation, request.input as Record<string, unknown>);
    const hasUploads = Object.keys(uploads).length > 0;
    if (hasUploads) progress("Sending the files");
    const sent = {
      ...plain,
      query: { ...plain.query, dry_run: dryRun, wait: operation.kind === "job" ? WAIT_SECONDS : plain.query?.wait },
      body: hasUploads ? await formOf(operation, plain.body ?? {}, uploads) : plain.body,
      key: operation.kind === "query" ? undefined : randomUUID(),
    };
    if (operation.isDownload) {
      await save([await fileIn(await send(server, sent))]);
      return {} as never;
    }
    if (operation.kind !== "job") return sendForJson(server, sent);
    const job = await follow(server, await sendForJson(server, sent), progress);
    if (job.files > 0) {
      progress("Fetching the files");
      await save(await filesInArchive(await send(server, requestFor(downloadJobFile, { id: job.id }))));
    }
    return job.result as never;
  };
}

/** The path takes its own fields of the input. The rest go in the query string if the method has no body. */
function requestFor(operation: Operation, input: Record<string, unknown>): HttpRequest {
  const { method, path, fields } = routeOf(operation);
  const rest = Object.fromEntries(
    Object.entries(input).filter(([field, value]) => !fields.includes(field) && value !== undefined),
  );
  const filled = path.replace(/{(\w+)}/g, (_, field) => encodeURIComponent(String(input[field])));
  return { method, path: filled, [hasBody(method) ? "body" : "query"]: rest };
}

/** Gives the job once it has succeeded. A first Ctrl-C cancels it, and a second only stops waiting. */
async function follow(server: ServerAccess, begun: JobJson, progress: Progress): Promise<JobJson> {
  const { id } = begun;
  const cancel = (): void => {
    printNotice(`Cancelling job ${id}.`);
    send(server, requestFor(cancelJob, { id })).catch(() => {});
  };
  process.once("SIGINT", cancel);
  try {
    let told = 0;
    for (let job = begun; ; job = await sendForJson(server, requestFor(showJob, { id, wait: WAIT_SECONDS }))) {
      for (; told < job.notices.length; told++) printNotice(job.notices[told]);
      if (job.error) throw errorFrom(job.error, job.error_status);
      if (hasEnded(job) && job.result !== null) return job;
      if (hasEnded(job))
        throw new SetoffError(`job ${id} was stored whole, and its answer was lost in a crash`, {
          code: "answer_lost",
        });
      progress(job.progress?.step ?? "Waiting for the server", job.progress?.done, job.progress?.total);
    }
  } catch (error) {
    if (!(error instanceof SetoffError) || error.code !== "server_unreachable") throw error;
    throw new SetoffError(
      `${error.message}\nIt may have gone on with the job. To see how that ended: setoff jobs show ${id}`,
      error,
    );
  } finally {
    process.off("SIGINT", cancel);
  }
}
