import { setTimeout as sleep } from "node:timers/promises";
import type { ServerAddress } from "../../app/local-server.js";
import { messageOf, revivedError, SetoffError, UsageError } from "../../domain/errors.js";
import type { JobJson } from "../../operations/views/job.js";
import { ACTOR_HEADER, IDEMPOTENCY_HEADER, USAGE_STATUS } from "../../operations/wire.js";

export interface ServerAccess extends ServerAddress {
  readonly actor: string;
}

export interface HttpRequest {
  readonly method: string;
  readonly path: string;
  readonly query?: Readonly<Record<string, unknown>>;
  readonly body?: FormData | object;
  /** It makes a change safe to send again. */
  readonly key?: string;
}

/** The waits before each further try, when the server is out of reach or says that it is too busy. */
const RETRY_MILLISECONDS = [250, 1_000, 3_000];

export function errorFrom(
  { code, message, ...facts }: NonNullable<JobJson["error"]>,
  status: number | null,
): SetoffError {
  return revivedError({ code, message, facts, isUsage: status === USAGE_STATUS });
}

/** Gives a successful response, and throws the server's own error for any other. */
export async function send(
  server: ServerAccess,
  { method, path, query = {}, body, key }: HttpRequest,
): Promise<Response> {
  const url = urlOf(server.url, path);
  for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, String(value));
  const isJson = body !== undefined && !(body instanceof FormData);
  if (/[^\x21-\x7e]/.test(server.token))
    throw new UsageError("SETOFF_TOKEN has a space or another character that no token has");
  const headers = {
    authorization: `Bearer ${server.token}`,
    [ACTOR_HEADER]: encodeURIComponent(server.actor),
    ...(key && { [IDEMPOTENCY_HEADER]: key }),
    ...(isJson && { "content-type": "application/json" }),
  };
  // A redirect could take the token elsewhere.
  const init = {
    method,
    headers,
    body: isJson ? JSON.stringify(body) : (body as FormData | undefined),
    redirect: "error",
  } as const;
  for (let tries = 0; ; tries++) {
    const response = await fetch(url, init).catch((error: Error) => error);
    if (response instanceof Response && response.ok) return response;
    const failure =
      response instanceof Response
        ? await failureIn(server, response)
        : unreachable(server, messageOf(response.cause ?? response));
    const mayPass = failure.code === "server_unreachable" || failure.code === "too_many_requests";
    if (!mayPass || tries === RETRY_MILLISECONDS.length) throw failure;
    await sleep(RETRY_MILLISECONDS[tries]);
  }
}

export async function sendForJson<Json>(server: ServerAccess, request: HttpRequest): Promise<Json> {
  const response = await send(server, request);
  return response.json().then(
    (json) => json as Json,
    () => Promise.reject(unreachable(server, "its answer is cut short, or is no JSON")),
  );
}

function urlOf(base: string, path: string): URL {
  const url = URL.canParse(base) ? new URL(base) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError("SETOFF_URL must look like https://clearing.example.com, with no user or password in it");
  }
  return new URL(url.pathname.replace(/(\/api\/v1)?\/*$/, "") + path, url);
}

async function failureIn(server: ServerAccess, response: Response): Promise<SetoffError> {
  const { error } = (await response.json().catch(() => ({}))) as Partial<Pick<JobJson, "error">>;
  return error?.code
    ? errorFrom(error, response.status)
    : unreachable(server, `it answers ${response.status}, and not as setoff does`);
}

function unreachable({ url }: ServerAccess, cause: string): SetoffError {
  return new SetoffError(`cannot use the server at ${url}: ${cause}`, { code: "server_unreachable", facts: { url } });
}
