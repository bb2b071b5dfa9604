import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { SetoffError } from "../../domain/errors.js";
import { PDF_SECONDS_MAX } from "../limits.js";

const HEAP_MEGABYTES_MAX = 256;

export interface Attachment {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type PdfReply = { attachments: Attachment[] } | { failure: string };

// Starting a worker takes far longer than reading a PDF, so one is kept. It does not keep the process alive.
let idleWorker: Worker | null = null;

export function isPdf(head: Buffer): boolean {
  return /^(?:\xef\xbb\xbf)?\s*%PDF-/.test(head.toString("latin1", 0, 64));
}

/** A PDF's attached XML files. It is parsed in a worker, where a hostile one can be stopped. */
export async function xmlAttachments(pdf: Buffer): Promise<Attachment[]> {
  const worker = idleWorker ?? startWorker();
  idleWorker = null;
  let reply: PdfReply;
  try {
    worker.ref();
    worker.postMessage(pdf);
    [reply] = await once(worker, "message", { signal: AbortSignal.timeout(PDF_SECONDS_MAX * 1000) });
  } catch (error) {
    await worker.terminate();
    throw limitError(error);
  }
  worker.unref();
  idleWorker ??= worker;
  if (idleWorker !== worker) await worker.terminate();
  if ("failure" in reply) throw new SetoffError(reply.failure, { code: "unreadable_file" });
  return reply.attachments;
}

function startWorker(): Worker {
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES_MAX };
  return new Worker(new URL("./pdf-worker.js", import.meta.url), { resourceLimits });
}

function limitError(error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ABORT_ERR")
    return new SetoffError(`the PDF takes more than the limit of ${PDF_SECONDS_MAX} s to read`, {
      code: "limit_exceeded",
    });
  if (code !== "ERR_WORKER_OUT_OF_MEMORY") return error;
  return new SetoffError(`the PDF needs more than the limit of ${HEAP_MEGABYTES_MAX} MiB of memory to read`, {
    code: "limit_exceeded",
  });
}
