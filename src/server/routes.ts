import { createHash, randomUUID } from "node:crypto";
import { basename, extname } from "node:path";
import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { StoreSettings } from "../app/settings.js";
import type { Caller } from "../domain/access.js";
import { assert, UsageError } from "../domain/errors.js";
import { authorise, invoke, validate } from "../operations/invoke.js";
import { API_ROOT, type MadeFile, type Operation, routeOf } from "../operations/operation.js";
import { IDEMPOTENCY_HEADER, IDEMPOTENCY_KEY } from "../operations/wire.js";
import { type Dispatcher, ownerOf, type Submission } from "./dispatcher.js";
import type { Gate } from "./gate.js";
import { inputSchemaOf } from "./openapi.js";
import { readRequest, tooLarge } from "./read-request.js";
import { RequestFolder } from "./request-folder.js";

export interface RouteParts {
  readonly stores: StoreSettings;
  readonly gate: Gate;
  readonly dispatcher: Dispatcher;
  readonly uploadBytesMax: number;
  readonly requestsPerMinute?: number;
}

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".csv": "text/csv; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".svg": "image/svg+xml",
  ".xml": "application/xml",
  ".zip": "application/zip",
};

/** Gives each operation its route. The caller's role and the size are checked before any of the body is read. */
export function addRoutes(app: FastifyInstance, operations: readonly Operation[], parts: RouteParts): void {
  const letIn = parts.gate.checker(app, parts.requestsPerMinute);
  for (const operation of operations) {
    const { method, path } = routeOf(operation);
    app.route({
      method,
      // A number's place takes only digits, so that /invoices/disputes is no invoice.
      url: path.replace(/{(\w+)}/g, (_, field) =>
        inputSchemaOf(operation).properties?.[field].type === "integer" ? `:${field}(^\\d+$)` : `:${field}`,
      ),
      async onRequest(request, reply) {
        authorise(operation, await letIn(request, reply));
        if (Number(request.headers["content-length"]) > parts.uploadBytesMax) throw tooLarge(parts.uploadBytesMax);
      },
      handler: (request, reply) => handle(operation, request, reply, parts),
    });
  }
}

async function handle(
  operation: Operation,
  request: FastifyRequest,
  reply: FastifyReply,
  parts: RouteParts,
): Promise<unknown> {
  const { stores, gate, dispatcher } = parts;
  const id = randomUUID();
  const folder = new RequestFolder(stores.home, id);
  const { submission, waitSeconds } = await submissionOf(operation, request, gate.callerOf(request) as Caller, {
    ...parts,
    id,
    folder,
  }).catch(async (error) => {
    await folder.clear(true);
    throw error;
  });
  if (operation.runs === "on the job board") return onJobBoard(submission, reply, parts);
  if (operation.kind === "job") {
    const job = await dispatcher.startJob(submission, waitSeconds);
    return reply.code(202).header("location", `${API_ROOT}/jobs/${job.id}`).send(job);
  }
  const output = await dispatcher.answer(submission);
  if (!operation.isDownload) return output;
  reply.raw.once("close", () => void folder.clear(true));
  return sendFile(reply, folder.file());
}

async function submissionOf(
  operation: Operation,
  request: FastifyRequest,
  caller: Caller,
  { id, folder, uploadBytesMax }: { id: string; folder: RequestFolder; uploadBytesMax: number },
): Promise<{ submission: Submission; waitSeconds: number }> {
  const key = IDEMPOTENCY_KEY.optional().safeParse(
    operation.kind === "query" ? undefined : request.headers[IDEMPOTENCY_HEADER],
  );
  if (!key.success) throw new UsageError(`Idempotency-Key cannot be used: ${key.error.issues[0].message}`);
  const { waitSeconds, digest, ...asked } = await readRequest(operation, request, folder, uploadBytesMax);
  const input = validate(operation, asked);
  const files = Object.entries(asked.uploads ?? {}).map(([field, sent = []]) => [
    field,
    sent.map(({ path, ...file }) => file),
  ]);
  const fingerprint = createHash("sha256")
    .update(JSON.stringify([ownerOf(caller), operation.name, input, files, digest]))
    .digest("hex");
  // A dry run stores nothing, so it does not use up its key: the real request may follow under the same one.
  return {
    submission: { ...asked, id, operation, caller, fingerprint, key: asked.dryRun ? null : (key.data ?? null) },
    waitSeconds,
  };
}

/** These must answer while the ledger is busy, so they run in this thread, with no ledger. */
async function onJobBoard(
  { operation, caller, input }: Submission,
  reply: FastifyReply,
  { stores, dispatcher }: RouteParts,
): Promise<unknown> {
  const files: MadeFile[] = [];
  const output = await invoke(
    operation,
    { input },
    {
      ...{ caller, stores, jobs: dispatcher, environment: {}, progress: () => {}, notify: () => {} },
      withLedger: async () => assert(false, "an operation on the job board needs no ledger") as never,
      save: async (made) => void files.push(...made),
    },
  );
  return operation.isDownload ? sendFile(reply, files[0]) : output;
}

function sendFile(reply: FastifyReply, [path, content]: MadeFile): FastifyReply {
  const name = basename(path);
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return reply
    .type(CONTENT_TYPES[extname(name)] ?? "application/octet-stream")
    .header(
      "content-disposition",
      `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"; filename*=UTF-8''${encoded}`,
    )
    .send(content instanceof Readable ? content : Readable.from(content));
}
