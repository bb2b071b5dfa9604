import { VERSION } from "../app/version.js";
import { z } from "../app/zod.js";
import { PERMISSIONS } from "../domain/access.js";
import { outputSchemaOf } from "../operations/invoke.js";
import { type Operation, routeOf, takesDryRun } from "../operations/operation.js";
import { ERROR, JOB, WAIT } from "../operations/views/job.js";
import { FILE_DETAILS, FILE_DETAILS_PART, hasBody, IDEMPOTENCY_KEY } from "../operations/wire.js";

export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly items?: JsonSchema;
  readonly [keyword: string]: unknown;
}

const DESCRIPTION = `Clears debts between companies. Amounts are decimal strings. An error is {"error": {"code", "message", ...}}.
A list gives items and next_cursor. Long work answers 202 with a job, whose result is the operation's output.
A text may name a field of the input as ‹field›.`;

const ERRORS = {
  400: "The request cannot be used as given.",
  401: "The token is missing, unknown or revoked.",
  403: "The caller may not do this.",
  404: "There is no such thing, or it is not the caller's to see.",
  409: "The ledger's state does not allow it, or it waits for an approval.",
  413: "The request is too large.",
  422: "A file or a value cannot be taken.",
  429: "Too many requests.",
  500: "The server failed.",
  503: "The ledger or the graph is out of reach. Try again with the same Idempotency-Key.",
};

const inputSchemas = new WeakMap<Operation, JsonSchema>();

export function inputSchemaOf(operation: Operation): JsonSchema {
  if (!inputSchemas.has(operation)) inputSchemas.set(operation, convert(operation.input, "input", {}));
  return inputSchemas.get(operation) as JsonSchema;
}

/** The named schemas that it uses are added to `components`. */
function convert(schema: z.ZodType, io: "input" | "output", components: Record<string, unknown>): JsonSchema {
  const { $schema, $defs, ...converted } = JSON.parse(
    JSON.stringify(z.toJSONSchema(schema, { io })).replaceAll('"#/$defs/', '"#/components/schemas/'),
  );
  Object.assign(components, $defs);
  return converted;
}

/** The OpenAPI 3.1 document of the operations. */
export function openApiOf(operations: readonly Operation[], publicUrl?: string): object {
  const schemas: Record<string, unknown> = {};
  const json = (schema: z.ZodType): object => ({ "application/json": { schema: convert(schema, "output", schemas) } });
  const responses = Object.entries(ERRORS).map(([status, description]) => [
    status,
    { description, content: json(z.object({ error: ERROR })) },
  ]);
  const errors = Object.fromEntries(
    Object.keys(ERRORS).map((status) => [status, { $ref: `#/components/responses/${status}` }]),
  );
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of operations) {
    const { name, summary, permission, kind, isDownload } = operation;
    const { method, path } = routeOf(operation);
    const output = outputSchemaOf(operation);
    const success = isDownload
      ? { 200: { description: "The file.", content: { "*/*": {} } } }
      : kind === "job"
        ? {
            202: {
              description: "The job. Its address is in Location.",
              content: json(JOB.extend({ result: output.nullable() })),
            },
          }
        : { 200: { description: "The output.", content: json(output) } };
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = {
      operationId: name.replace(/\W/g, "_"),
      tags: [name.split(" ")[0]],
      summary,
      description: `A ${kind}, for: ${PERMISSIONS[permission].join(", ")}.`,
      parameters: parametersOf(operation),
      requestBody: hasBody(method) ? bodyOf(operation) : undefined,
      responses: { ...success, ...errors },
    };
  }
  return {
    openapi: "3.1.0",
    info: { title: "setoff", version: VERSION, description: DESCRIPTION, license: { name: "MIT", identifier: "MIT" } },
    servers: [{ url: publicUrl ?? "/" }],
    security: [{ token: [] }],
    paths,
    components: {
      schemas,
      responses: Object.fromEntries(responses),
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}

function parametersOf(operation: Operation): object[] {
  const { method, fields } = routeOf(operation);
  const { properties = {}, required = [] } = inputSchemaOf(operation);
  const parameter = (name: string, place: string, { description, ...schema }: JsonSchema): object => ({
    ...{ name, in: place, description },
    ...{ required: required.includes(name), schema },
  });
  const own = (schema: z.ZodType): JsonSchema => convert(schema, "input", {});
  return [
    ...Object.entries(properties)
      .filter(([name]) => fields.includes(name) || !hasBody(method))
      .map(([name, schema]) => parameter(name, fields.includes(name) ? "path" : "query", schema)),
    ...(takesDryRun(operation)
      ? [parameter("dry_run", "query", own(z.boolean().describe("Work it all out, and store nothing.")))]
      : []),
    ...(operation.kind === "job" ? [parameter("wait", "query", own(WAIT))] : []),
    ...(operation.kind === "query" ? [] : [parameter("Idempotency-Key", "header", own(IDEMPOTENCY_KEY))]),
  ];
}

function bodyOf(operation: Operation): object {
  const { fields } = routeOf(operation);
  const input = inputSchemaOf(operation);
  const properties = Object.fromEntries(
    Object.entries(input.properties ?? {}).filter(([name]) => !fields.includes(name)),
  );
  const required = (input.required ?? []).filter((name) => !fields.includes(name));
  const uploads = Object.entries(operation.uploads ?? {});
  const needed = uploads.filter(([, { isOptional }]) => !isOptional).map(([field]) => field);
  const file = { type: "string", format: "binary" };
  const files = uploads.map(([field, { description, repeats }]) => [
    field,
    { description, ...(repeats ? { type: "array", items: file } : file) },
  ]);
  const form = { ...properties, ...Object.fromEntries(files), [FILE_DETAILS_PART]: convert(FILE_DETAILS, "input", {}) };
  return {
    required: required.length + needed.length > 0,
    content: {
      ...(needed.length === 0 && { "application/json": { schema: { ...input, properties, required } } }),
      ...(uploads.length > 0 && {
        "multipart/form-data": { schema: { ...input, properties: form, required: [...required, ...needed] } },
      }),
    },
  };
}
