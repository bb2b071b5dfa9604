import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { SetoffError } from "../../domain/errors.js";
import { WORKER_SECONDS_MAX } from "../limits.js";

export type WorkerReply<Result> = { readonly result: Result } | { readonly failure: string };

/** Has a library parse files in another thread, where a hostile file can be stopped. */
export class GuardedWorker<Result> {
  // Starting a worker takes far longer than reading a file, so one is kept. It does not keep the process alive.
  private idle: Worker | null = null;

  /** `subject` starts a message, as in `the PDF`. */
  constructor(
    private readonly script: URL,
    private readonly subject: string,
    private readonly heapMebibytes: number,
  ) {}

  async read(bytes: Buffer): Promise<Result> {
    const worker =
      this.idle ?? new Worker(this.script, { resourceLimits: { maxOldGenerationSizeMb: this.heapMebibytes } });
    this.idle = null;
    let reply: WorkerReply<Result>;
    try {
      worker.ref();
      worker.postMessage(bytes);
      [reply] = await once(worker, "message", { signal: AbortSignal.timeout(WORKER_SECONDS_MAX * 1000) });
    } catch (error) {
      await worker.terminate();
      throw this.limitError(error);
    }
    worker.unref();
    this.idle ??= worker;
    if (this.idle !== worker) await worker.terminate();
    if ("failure" in reply) throw new SetoffError(reply.failure, { code: "unreadable_file" });
    return reply.result;
  }

  private limitError(error: unknown): unknown {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ABORT_ERR" && code !== "ERR_WORKER_OUT_OF_MEMORY") return error;
    const excess =
      code === "ABORT_ERR"
        ? `takes more than the limit of ${WORKER_SECONDS_MAX} s`
        : `needs more than the limit of ${this.heapMebibytes} MiB of memory`;
    return new SetoffError(`${this.subject} ${excess} to read`, { code: "limit_exceeded" });
  }
}
