import { setTimeout as sleep } from "node:timers/promises";
import type { LogEntry } from "../app/nights/plan.js";
import type { Caller } from "../domain/access.js";
import { errorRecordOf, revivedError, SetoffError } from "../domain/errors.js";
import type { ListPage, PageRequest } from "../domain/paging.js";
import type { RequestEnding, RequestRecord } from "../ledger/access/requests.js";
import { operationNamed } from "../operations/catalogue.js";
import type { JobBoard, MadeFile, Operation } from "../operations/operation.js";
import type { JobJson } from "../operations/views/job.js";
import type { DeskOrder, DeskService, Line } from "./desk.js";
import { CUT_OFF, failureOf, jobJson } from "./endings.js";
import { RequestFolder } from "./request-folder.js";

/** A request that has been read whole, and may run. */
export interface Submission extends Omit<DeskOrder, "operation" | "isRecorded"> {
  readonly operation: Operation;
  readonly key: string | null;
  /** Equal for two sendings of one request. */
  readonly fingerprint: string;
}

/** What only this process knows of a recorded request. */
interface LiveRequest {
  record: RequestRecord;
  status: "queued" | "running";
  progress: JobJson["progress"];
  readonly notices: string[];
  readonly stopper: AbortController;
  /** How the work ended, which is known before the ledger has been told. */
  readonly worked: Promise<RequestEnding>;
  readonly recorded: Promise<void>;
}

const JOBS_AT_ONCE = 2;
const OPEN_JOBS_MAX = 20;
/** An ended job stays in memory, so that its client gets the result while the next job keeps the ledger busy. */
const LINGER_MILLISECONDS = 60_000;
const RECORDING = { tries: 300, milliseconds: 1_000 };

/**
 * Runs a server's requests, and keeps the record of its jobs and keyed changes. A record that has no ending and is not
 * live here was cut off by a crash: it is ended when it is next read, which also stops it from ever storing anything.
 */
export class Dispatcher implements JobBoard {
  readonly #live = new Map<string, LiveRequest>();
  readonly #queue: (() => void)[] = [];
  #running = 0;

  constructor(
    private readonly parts: {
      readonly front: DeskService;
      readonly back: DeskService;
      readonly home: string;
      readonly log: (entry: LogEntry) => void;
      /** Called after each change, before anybody hears of it. */
      readonly afterChange: () => Promise<void>;
    },
  ) {}

  /** Runs a query or a change to its end, and gives its output. */
  async answer(submission: Submission): Promise<unknown> {
    const { operation, key } = submission;
    if (key === null) return outputOf(await this.#work(submission, false, {}));
    const begun = await this.#begin(submission);
    const live = this.#live.get(begun.id);
    const worked = await live?.worked;
    // A retry of a failure must find its key free. But a ledger that is out of reach does not hold up the answer.
    if (live) await Promise.race([live.recorded, sleep(RECORDING.milliseconds, null, { ref: false })]);
    if (worked && begun.id === submission.id) return outputOf(worked);
    const record = live ? { ...live.record, ending: worked ?? null } : await this.#current(begun);
    const failure = failureOf(record, operation);
    if (failure) throw revivedError(failure);
    if (record.ending?.result !== undefined && !operation.holdsSecret) return record.ending.result;
    throw new SetoffError("this request was carried out already, and its answer was not kept", { code: "answer_lost" });
  }

  /** Gives the job, once it has ended or after so many seconds. */
  async startJob(submission: Submission, seconds: number): Promise<JobJson> {
    const { id } = await this.#begin(submission);
    return this.show(submission.caller, id, seconds);
  }

  async list(caller: Caller, page: PageRequest): Promise<ListPage<JobJson>> {
    const { items, next_cursor } = await this.parts.front.listJobs({
      ...page,
      owner: seesAllJobs(caller) ? null : ownerOf(caller),
    });
    const jobs: JobJson[] = [];
    for (const record of items) jobs.push({ ...(await this.#json(caller, await this.#current(record))), result: null });
    return { items: jobs, next_cursor };
  }

  async show(caller: Caller, id: string, seconds: number): Promise<JobJson> {
    const record = await this.#jobOf(caller, id);
    const live = this.#live.get(id);
    if (live && seconds > 0) await Promise.race([live.recorded, sleep(1000 * seconds, null, { ref: false })]);
    return this.#json(caller, live?.record.ending ? live.record : record);
  }

  async cancel(caller: Caller, id: string): Promise<JobJson> {
    await this.#jobOf(caller, id);
    this.#live.get(id)?.stopper.abort(new SetoffError("the job was cancelled", { code: "stopped" }));
    return this.show(caller, id, 0);
  }

  async file(caller: Caller, id: string, name?: string): Promise<MadeFile> {
    await this.#jobOf(caller, id);
    const folder = new RequestFolder(this.parts.home, id);
    return name === undefined ? [`job-${id}.zip`, folder.archive()] : folder.file(name);
  }

  /** Stops every job, and resolves when all requests have ended. Changes are short, and are let finish. */
  async stop(): Promise<void> {
    const open = [...this.#live.values()];
    for (const { record, stopper } of open) if (record.is_job) stopper.abort(revivedError(CUT_OFF));
    await Promise.all(open.map(({ recorded }) => recorded));
  }

  /** Records the request and starts it. If its key was used before, it gives that earlier record and starts nothing. */
  async #begin(submission: Submission): Promise<RequestRecord> {
    const { id, operation, caller, key, fingerprint } = submission;
    const named = {
      id,
      operation: operation.name,
      is_job: operation.kind === "job",
      owner: ownerOf(caller),
      actor: caller.actor,
    };
    const request = { ...named, idempotency_key: key, fingerprint };
    const open = [...this.#live.values()].filter(
      ({ record }) => record.is_job && !record.ending && record.owner === named.owner,
    );
    if (
      named.is_job &&
      open.length >= OPEN_JOBS_MAX &&
      !open.some(({ record }) => key !== null && record.idempotency_key === key)
    ) {
      throw new SetoffError(`you have ${OPEN_JOBS_MAX} jobs that have not ended`, { code: "too_many_requests" });
    }
    // It is live before it is recorded, or another sending of its key could take it for cut off.
    const { live, start } = this.#prepare(submission, {
      ...request,
      stored: false,
      ending: null,
      created_at: new Date(),
      finished_at: null,
    });
    this.#live.set(id, live);
    let found: RequestRecord | undefined;
    try {
      do found = await this.#current(await this.parts.front.beginRequest(request));
      while (found.id !== id && found.idempotency_key === null);
      if (found.fingerprint === fingerprint) return found;
      throw new SetoffError("this idempotency key was used for another request", { code: "idempotency_key_reused" });
    } finally {
      if (found?.id === id) start();
      else {
        this.#live.delete(id);
        await new RequestFolder(this.parts.home, id).clear(true);
      }
    }
  }

  #prepare(submission: Submission, record: RequestRecord): { live: LiveRequest; start: () => void } {
    let start = (): void => {};
    const started = new Promise<void>((resolve) => {
      start = resolve;
    });
    const worked = started.then(() => this.#runLive(submission, live));
    const recorded = worked.then((ending) => this.#record(live, submission.operation, ending));
    const live: LiveRequest = {
      record,
      status: "queued",
      progress: null,
      notices: [],
      stopper: new AbortController(),
      worked,
      recorded,
    };
    return { live, start };
  }

  async #runLive(submission: Submission, live: LiveRequest): Promise<RequestEnding> {
    const { signal } = live.stopper;
    const hasTurn = live.record.is_job && (await this.#turn(signal));
    try {
      if (signal.aborted) return { error: errorRecordOf(signal.reason) };
      live.status = "running";
      const ending = await this.#work(submission, true, {
        signal,
        progress: (step, done, total) => {
          live.progress = { step, done, total };
        },
        notify: (notice) => live.notices.push(notice),
      });
      return signal.aborted && ending.error?.code === "stopped" ? { error: errorRecordOf(signal.reason) } : ending;
    } finally {
      const next = hasTurn ? this.#queue.shift() : undefined;
      if (next) next();
      else if (hasTurn) this.#running--;
    }
  }

  /** Resolves true when the job may run, and false if it is stopped first. */
  #turn(signal: AbortSignal): Promise<boolean> {
    if (this.#running < JOBS_AT_ONCE) return Promise.resolve(++this.#running > 0);
    return new Promise((resolve) => {
      const run = (): void => resolve(true);
      this.#queue.push(run);
      signal.addEventListener("abort", () => {
        if (this.#queue.includes(run)) this.#queue.splice(this.#queue.indexOf(run), 1);
        resolve(false);
      });
    });
  }

  async #work(
    { operation, key, fingerprint, ...order }: Submission,
    isRecorded: boolean,
    line: Line,
  ): Promise<RequestEnding> {
    const { front, back, log, afterChange } = this.parts;
    const desk = operation.kind === "query" && operation.runs === undefined ? front : back;
    const ending = await desk
      .perform({ ...order, operation: operation.name, isRecorded }, { ...line, log })
      .catch((error): RequestEnding => ({ error: errorRecordOf(error) }));
    if (operation.kind === "change") await afterChange();
    if (operation.uploads || ending.error) await new RequestFolder(this.parts.home, order.id).clear(!ending.files);
    return ending;
  }

  async #record(live: LiveRequest, { holdsSecret, name }: Operation, worked: RequestEnding): Promise<void> {
    const { id, is_job, actor } = live.record;
    const ending = holdsSecret ? { error: worked.error } : { ...worked, notices: live.notices };
    for (let tries = 0; tries < RECORDING.tries && !live.record.ending; tries++) {
      if (tries > 0) await sleep(RECORDING.milliseconds, null, { ref: false });
      live.record = (await this.parts.front.endRequest({ id, ending }).catch(() => null)) ?? live.record;
    }
    const { code, message: error } = worked.error ?? {};
    if (is_job)
      this.parts.log({
        level: code ? "warn" : "info",
        message: "job ended",
        fields: { job_id: id, operation: name, actor, code, error },
      });
    if (is_job && live.record.ending) setTimeout(() => this.#live.delete(id), LINGER_MILLISECONDS).unref();
    else this.#live.delete(id);
  }

  async #current(record: RequestRecord): Promise<RequestRecord> {
    if (record.ending || this.#live.has(record.id)) return record;
    return (await this.parts.front.endRequest({ id: record.id, ending: {} })) ?? record;
  }

  /** Another's job is as unknown as one that never was. */
  async #jobOf(caller: Caller, id: string): Promise<RequestRecord> {
    const record = this.#live.get(id)?.record ?? (await this.parts.front.readRequest(id));
    if (record?.is_job && (seesAllJobs(caller) || record.owner === ownerOf(caller))) return this.#current(record);
    throw new SetoffError(`there is no job ${id}`, { code: "unknown_job", facts: { job_id: id } });
  }

  async #json(caller: Caller, record: RequestRecord): Promise<JobJson> {
    return jobJson(
      record,
      await operationNamed(record.operation),
      caller,
      this.#live.get(record.id) ?? { status: "running", progress: null, notices: [] },
    );
  }
}

function outputOf({ result, error }: RequestEnding): unknown {
  if (error) throw revivedError(error);
  return result;
}

export function ownerOf({ userId, role, companies }: Caller): string {
  return JSON.stringify([userId, role, companies]);
}

function seesAllJobs({ role }: Caller): boolean {
  return role === "admin" || role === "shell";
}
