import type { Context } from "../app/context.js";
import type { StoreSettings } from "../app/settings.js";
import type { z } from "../app/zod.js";
import type { Caller, Permission } from "../domain/access.js";
import type { ListPage, PageRequest } from "../domain/paging.js";
import type { Progress } from "../domain/progress.js";
import type { ReadOptions } from "../domain/read-options.js";
import type { TableListener } from "../domain/table-reading.js";
import type { Consent } from "../ledger/access/four-eyes.js";
import type { FileContent } from "../report/files/write-whole.js";
import type { JsonOf } from "./fields.js";
import type { JobJson } from "./views/job.js";

/** A file that comes with a request. Only a front end makes one, so no input can name a path for a server to open. */
export interface Upload {
  /** What the sender calls it. */
  readonly name: string;
  /** Where this process finds it. From the command line it is the name, and may be a folder or `-`. */
  readonly path: string;
  /** The sender found it in a folder, where files that are no invoices are to be expected. */
  readonly found?: boolean;
  /** From the profiles of the sender's folders. */
  readonly profile?: ReadOptions;
  /** Why the sender could not read it. */
  readonly fault?: string;
}

export type Uploads = Readonly<Record<string, readonly Upload[] | undefined>>;

/** A file that an operation makes. Its content may be worked out only as it is written. */
export type MadeFile = readonly [name: string, content: FileContent | AsyncIterable<Uint8Array>];

export interface OperationRequest {
  readonly input: unknown;
  readonly uploads?: Uploads;
  readonly dryRun?: boolean;
}

/** What a front end lends an operation. */
export interface Venue {
  readonly caller: Caller;
  readonly stores: StoreSettings;
  /** Where the feeds find their settings. */
  readonly environment: NodeJS.ProcessEnv;
  readonly progress: Progress;
  readonly signal?: AbortSignal;
  /** A sentence for the caller that should not wait for the result. */
  notify(notice: string): void;
  /** This may take the embedded ledger's lock, so read files before it and draw reports after it. */
  withLedger<Result>(work: (context: Context) => Promise<Result>): Promise<Result>;
  save(files: Iterable<MadeFile>): Promise<void>;
  /** Only a server has jobs. */
  readonly jobs?: JobBoard;
}

/** A server's jobs, as one caller may see them. */
export interface JobBoard {
  list(caller: Caller, page: PageRequest): Promise<ListPage<JobJson>>;
  /** Waits up to so many seconds for the job to end. */
  show(caller: Caller, id: string, seconds: number): Promise<JobJson>;
  cancel(caller: Caller, id: string): Promise<JobJson>;
  /** With no name, all of its files in one archive. */
  file(caller: Caller, id: string, name?: string): Promise<MadeFile>;
}

/** One run of an operation. */
export interface Call extends Venue {
  readonly uploads: Uploads;
  readonly dryRun: boolean;
  /** What it hears is added to the output, as `tables`. */
  readonly onTable: TableListener;
  /** Runs what another user asked for, with this caller's consent. */
  invokeFor(requester: Caller, operation: Operation, request: OperationRequest, consent: Consent): Promise<unknown>;
}

export interface UploadField {
  readonly description: string;
  readonly isOptional?: boolean;
  readonly repeats?: boolean;
  /** The command line may give folders for it, and a file that cannot be read does not stop the rest. */
  readonly takesFolders?: boolean;
}

/** Something that can be asked of a ledger. The command line, the routes and the reference all derive from these. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  /** The words of its command, such as `proposals confirm`. */
  readonly name: string;
  readonly summary: string;
  /** Under /api/v1. A part in braces is a field of the input. */
  readonly route: `${"GET" | "POST" | "PUT" | "PATCH" | "DELETE"} /${string}`;
  /** A query only reads. A change is answered when it is done. A job is long, so a server answers before it is done. */
  readonly kind: "query" | "change" | "job";
  readonly permission: Permission;
  readonly input: Input;
  readonly output: Output;
  readonly uploads?: Readonly<Record<string, UploadField>>;
  /** Every change takes a dry run unless it says otherwise, and a job only if it says so. */
  readonly takesDryRun?: boolean;
  /** A server answers with the one file that it saves, in place of its output. */
  readonly isDownload?: boolean;
  /** Its output is never stored, so a retry cannot get it again. */
  readonly holdsSecret?: boolean;
  /** What it makes is for whoever asked. So an approval does not run it: that person asks again. */
  readonly isCollected?: boolean;
  /** It is not whole just because a transaction of it has landed. */
  readonly hasSteps?: boolean;
  /** A server runs queries beside its requests, and all else in the background. This overrules that. */
  readonly runs?: "in the background" | "on the job board";
  /** Refuses, before any work or job, what the schema cannot. */
  check?(input: z.output<Input>, uploads: Uploads): void;
  run(call: Call, input: z.output<Input>): Promise<JsonOf<Output>>;
}

export function operation<Input extends z.ZodObject, Output extends z.ZodObject>(
  definition: Operation<Input, Output>,
): Operation<Input, Output> {
  return definition;
}

export function takesDryRun({ takesDryRun, kind }: Operation): boolean {
  return takesDryRun ?? kind === "change";
}

export const API_ROOT = "/api/v1";

/** `fields` are those of the input that the path holds. */
export function routeOf({ route }: Operation): { method: string; path: string; fields: string[] } {
  const [method, path] = route.split(" ");
  return { method, path: `${API_ROOT}${path}`, fields: Array.from(path.matchAll(/{(\w+)}/g), ([, field]) => field) };
}
