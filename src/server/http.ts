import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import helmet from "@fastify/helmet";
import multipart from "@fastify/multipart";
import rateLimit from "@fastify/rate-limit";
import { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest, fastify } from "fastify";
import type { LogEntry } from "../app/nights/plan.js";
import { errorJson, errorRecordOf, SetoffError, UsageError } from "../domain/errors.js";
import { allOperations } from "../operations/catalogue.js";
import { API_ROOT } from "../operations/operation.js";
import { httpStatusOf } from "../operations/wire.js";
import { errorFor } from "./endings.js";
import { openApiOf } from "./openapi.js";
import { tooLarge } from "./read-request.js";
import { addRoutes, type RouteParts } from "./routes.js";

export interface HttpParts extends RouteParts {
  readonly log: (entry: LogEntry) => void;
  readonly publicUrl?: string;
  /** The names by which it may be addressed. Null takes any. */
  readonly hostNames: readonly string[] | null;
  /** Answers /healthz and /metrics. */
  readonly monitor: (url: string) => Promise<[status: number, type: string, body: string]>;
}

const JSON_BYTES_MAX = 2 ** 20;
const REQUEST_MILLISECONDS_MAX = 3_600_000;
/** A refused sender gets this long to read its answer, before the rest of its body is cut off. */
const REFUSED_MILLISECONDS = 2_000;
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const OPENAPI_PATH = `${API_ROOT}/openapi.json`;

/** The whole HTTP side, not yet listening. */
export async function httpApp(parts: HttpParts): Promise<FastifyInstance> {
  const { log, gate, hostNames } = parts;
  const fail = (error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply =>
    sendError(error, request, reply, parts);
  const app = fastify({
    ...{
      bodyLimit: JSON_BYTES_MAX,
      requestTimeout: REQUEST_MILLISECONDS_MAX,
      routerOptions: { maxParamLength: 4_096 },
    },
    ...{ frameworkErrors: fail, clientErrorHandler: refuseBytes, return503OnClosing: false },
  });
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: ["'none'"], frameAncestors: ["'none'"] } },
  });
  await app.register(rateLimit, { global: false });
  await app.register(multipart);
  const parseJson = app.getDefaultJsonParser("error", "error");
  app.removeContentTypeParser(["application/json", "text/plain"]);
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) =>
    body === "" ? done(null, undefined) : parseJson(request, body, done),
  );
  app.setErrorHandler(fail);
  app.addHook("onRequest", async (request, reply) => {
    const { hostname, routeOptions } = request;
    reply.header("cache-control", "no-store");
    if (request.is404) throw noRoute(app, request, reply);
    // A page in a browser could otherwise reach a server on loopback under a name of its own. Probes come by address.
    if (hostNames === null || hostNames.includes(hostname.toLowerCase()) || routeOptions.url === "/healthz") return;
    throw new SetoffError("this server does not answer to that host name: give it its public URL", {
      code: "forbidden",
    });
  });
  app.addHook("onResponse", async (request, { statusCode: status, elapsedTime }) => {
    const { method, routeOptions, ip, raw } = request;
    if (!raw.complete) setTimeout(() => raw.complete || raw.destroy(), REFUSED_MILLISECONDS).unref();
    // Reads that succeed would fill the log, and so would a flood. The route's pattern is logged, since a URL may hold anything.
    if ((method === "GET" && status < 400) || status === 429 || routeOptions.url === undefined) return;
    const fields = {
      method,
      route: routeOptions.url,
      status,
      actor: gate.callerOf(request)?.actor,
      ip,
      milliseconds: Math.round(elapsedTime),
    };
    log({ level: status < 400 ? "info" : "warn", message: "request", fields });
  });

  const operations = await allOperations();
  const document = JSON.stringify(openApiOf(operations, parts.publicUrl));
  app.get(OPENAPI_PATH, (_, reply) => reply.type("application/json").send(document));
  for (const url of ["/healthz", "/metrics"]) {
    app.get(url, async (_, reply) => {
      const [status, type, body] = await parts.monitor(url);
      return reply.code(status).type(type).send(body);
    });
  }
  addRoutes(app, operations, parts);
  return app;
}

function noRoute(app: FastifyInstance, { url }: FastifyRequest, reply: FastifyReply): SetoffError {
  const allowed = METHODS.filter((method) => app.findRoute({ method, url: url.split("?")[0] }));
  if (allowed.length === 0)
    return new SetoffError(`there is no such route: see ${OPENAPI_PATH}`, { code: "unknown_route" });
  reply.header("allow", allowed.join(", "));
  return new SetoffError(`this route takes ${allowed.join(", ")}`, { code: "method_not_allowed" });
}

/** Answers what Node's own parser refused, which never became a request. */
function refuseBytes({ code, message }: NodeJS.ErrnoException, socket: Socket): void {
  const isLong = code === "HPE_HEADER_OVERFLOW";
  const record = errorRecordOf(
    isLong
      ? new SetoffError("the URL and the headers are too long", { code: "request_too_large" })
      : new UsageError(message),
  );
  const [status, body] = [httpStatusOf(record), JSON.stringify({ error: errorJson(record) })];
  const headers = `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\nconnection: close`;
  if (socket.writable && code !== "ECONNRESET")
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`);
  socket.destroy();
}

function sendError(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
  { gate, log }: HttpParts,
): FastifyReply {
  const record = errorRecordOf(error instanceof SetoffError ? error : (refusalOf(error as FastifyError) ?? error));
  const status = httpStatusOf(record);
  if (status >= 500)
    log({
      level: "error",
      message: "request failed",
      fields: { route: request.routeOptions?.url, code: record.code, error: record.message },
    });
  if (status === 401) reply.header("www-authenticate", "Bearer");
  if (status === 429) reply.header("retry-after", record.facts.retry_after ?? 5);
  return reply
    .code(status)
    .type("application/json")
    .send({ error: errorJson(errorFor(gate.callerOf(request) ?? { companies: [] }, record)) });
}

/** Fastify's own refusal of a request, under one of our codes. */
function refusalOf({ statusCode = 500, message }: FastifyError): SetoffError | null {
  if (statusCode === 413) return tooLarge(JSON_BYTES_MAX);
  if (statusCode === 415)
    return new UsageError("send the body as application/json, or with files as multipart/form-data");
  return statusCode < 500 ? new UsageError(message) : null;
}
