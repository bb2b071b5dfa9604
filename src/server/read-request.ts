import { createHash, type Hash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { FastifyRequest } from "fastify";
import { storable } from "../domain/admission/screen-document.js";
import { isSystemError, messageOf, SetoffError, UsageError } from "../domain/errors.js";
import { optionName } from "../domain/option-name.js";
import { mebibytes } from "../feeds/limits.js";
import { type Operation, type OperationRequest, routeOf, takesDryRun, type Upload } from "../operations/operation.js";
import { WAIT } from "../operations/views/job.js";
import { FILE_DETAILS, FILE_DETAILS_PART, hasBody } from "../operations/wire.js";
import { inputSchemaOf, type JsonSchema } from "./openapi.js";
import type { RequestFolder } from "./request-folder.js";

export interface ReadRequest extends OperationRequest {
  readonly waitSeconds: number;
  /** Of the uploaded files' bytes. */
  readonly digest: string;
}

type TextFields = Record<string, unknown>;

export const UPLOAD_LIMITS = { files: 100_000, fields: 200, parts: 100_200, fieldSize: 2 ** 24 };

export function tooLarge(bytesMax: number): SetoffError {
  return new SetoffError(`the request is larger than the limit of ${mebibytes(bytesMax)}`, {
    code: "request_too_large",
  });
}

/** Gathers an operation's input from the path, the query string and the body. Uploads stream into the folder. */
export async function readRequest(
  operation: Operation,
  request: FastifyRequest,
  folder: RequestFolder,
  bytesMax: number,
): Promise<ReadRequest> {
  const query = { ...(request.query as TextFields) };
  const take = (name: string, applies: boolean): unknown => {
    const value = applies && name in query ? fromText(query[name], {}) : undefined;
    if (applies) delete query[name];
    return value;
  };
  const dryRun = take("dry_run", takesDryRun(operation)) ?? false;
  const wait = WAIT.safeParse(take("wait", operation.kind === "job"));
  if (typeof dryRun !== "boolean") throw new UsageError("dry_run is true or false");
  if (!wait.success) throw new UsageError(`wait cannot be used: ${wait.error.issues[0].message}`);
  const isInBody = hasBody(routeOf(operation).method);
  const [stray] = isInBody ? Object.keys(query) : [];
  if (stray !== undefined)
    throw new UsageError(`${operation.name} takes no ${JSON.stringify(stray)} in the query string`);

  const hash = createHash("sha256");
  const typed = (fields: TextFields): TextFields =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        fromText(value, inputSchemaOf(operation).properties?.[name] ?? {}),
      ]),
    );
  const form =
    isInBody && request.isMultipart() ? await readForm(operation, request, { folder, hash, bytesMax }) : null;
  const given = form ? typed(form.fields) : isInBody ? request.body : typed(query);
  if (given !== undefined && (typeof given !== "object" || given === null || Array.isArray(given)))
    throw new UsageError("the body must be a JSON object");
  const inPath = typed(request.params as TextFields);
  const twice = Object.keys(inPath).find((field) => given && field in given);
  if (twice !== undefined) throw new UsageError(`${optionName(twice)} is in the path, so it cannot be given again`);
  return {
    input: { ...given, ...inPath },
    uploads: form?.uploads,
    dryRun,
    waitSeconds: wait.data,
    digest: hash.digest("hex"),
  };
}

/** A text stands for itself where the schema takes text, and is otherwise JSON. A list may also be a field repeated. */
function fromText(value: unknown, schema: JsonSchema): unknown {
  if (schema.type === "array") {
    const whole = typeof value === "string" && value.startsWith("[") ? fromText(value, {}) : value;
    return [whole].flat().map((item) => (whole === value ? fromText(item, schema.items ?? {}) : item));
  }
  if (typeof value !== "string" || schema.type === "string") return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

async function readForm(
  operation: Operation,
  request: FastifyRequest,
  { folder, hash, bytesMax }: { folder: RequestFolder; hash: Hash; bytesMax: number },
): Promise<{ fields: TextFields; uploads: Record<string, Upload[]> }> {
  const fields = new Map<string, unknown>();
  const files: (Upload & { field: string })[] = [];
  let bytes = 0;
  const count = (length: number): void => {
    bytes += length;
    if (bytes > bytesMax) throw tooLarge(bytesMax);
  };
  async function* counted(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      count(chunk.length);
      hash.update(chunk);
      yield chunk;
    }
  }
  try {
    for await (const part of request.parts({ limits: { ...UPLOAD_LIMITS, fileSize: Infinity }, preservePath: true })) {
      const field = part.fieldname;
      if (part.type === "field") {
        count(String(part.value).length);
        if (part.valueTruncated) throw tooLarge(UPLOAD_LIMITS.fieldSize);
        fields.set(field, fields.has(field) ? [fields.get(field), part.value].flat() : part.value);
        continue;
      }
      if (!Object.hasOwn(operation.uploads ?? {}, field))
        throw new UsageError(`${operation.name} takes no file as ${JSON.stringify(field)}`);
      const path = folder.nextUploadPath();
      await pipeline(counted(part.file), createWriteStream(path));
      hash.update(`\0${bytes}`);
      files.push({ field, path, name: part.filename || field });
    }
  } catch (error) {
    if (error instanceof SetoffError || (isSystemError(error) && error.syscall !== "read")) throw error;
    if ((error as { statusCode?: number }).statusCode === 413)
      throw new SetoffError(`the upload has too many parts`, { code: "request_too_large" });
    throw new UsageError(`the upload cannot be read: ${messageOf(error)}`);
  }
  const details = FILE_DETAILS.safeParse(fromText(fields.get(FILE_DETAILS_PART) ?? "[]", { type: "array" }));
  if (!details.success) throw new UsageError(`${FILE_DETAILS_PART} cannot be used: ${details.error.issues[0].message}`);
  const uploads: Record<string, Upload[]> = {};
  // Details with no file say that the sender's folders were empty.
  const [forFolders] = Object.entries(operation.uploads ?? {}).find(([, { takesFolders }]) => takesFolders) ?? [];
  if (fields.delete(FILE_DETAILS_PART) && forFolders) uploads[forFolders] = [];
  for (const [index, { field, ...file }] of files.entries()) {
    const upload = { ...file, ...details.data[index] };
    uploads[field] ??= [];
    uploads[field].push({ ...upload, name: storable(upload.name) });
  }
  return { fields: Object.fromEntries(fields), uploads };
}
