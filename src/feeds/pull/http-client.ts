import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, SetoffError, UsageError } from "../../domain/errors.js";
import { mebibytes } from "../limits.js";

const MAX_ATTEMPTS = 7;
const MAX_WAIT_SECONDS = 300;
const MAX_RESPONSE_BYTES = 64 * 2 ** 20;
const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

export interface HttpSettings {
  readonly baseUrl: URL;
  readonly authorization: string;
  /** Every spelling of the credentials, to be blanked in whatever a server or library says back. */
  readonly secrets: readonly string[];
  /** For one request, body included. */
  readonly timeoutSeconds: number;
  /** The wait after a first failure, which doubles with each further one. */
  readonly retrySeconds: number;
  readonly onWait: (seconds: number, cause: string) => void;
  readonly signal?: AbortSignal;
}

export interface JsonResponse {
  /** Null when the server answered 404. */
  readonly body: unknown;
  readonly headers: Headers;
}

export class ResponseTooLarge extends SetoffError {}

/** A failure that may be gone on the next attempt. */
interface Setback {
  readonly cause: string;
  readonly retryAfterSeconds: number;
}

/** The setting as a base address. Credentials never travel unencrypted beyond this machine. */
export function parseBaseUrl(text: string, setting: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && LOOPBACK_HOST.test(url.hostname));
  if (url === null || !isSafe || url.username || url.password || url.search) {
    throw new UsageError(`${setting} must be an https address with no credentials or query (http only on loopback)`);
  }
  if (!url.pathname.endsWith("/")) url.pathname += "/";
  return url;
}

/** GETs JSON, trying again after timeouts, cut connections, 429s and server errors. */
export async function getJson(
  settings: HttpSettings,
  path: string,
  query: Record<string, string>,
): Promise<JsonResponse> {
  const url = new URL(`${path}?${new URLSearchParams(query)}`, settings.baseUrl);
  for (let attempt = 1; ; attempt++) {
    const outcome = await tryOnce(settings, url);
    if (!("cause" in outcome)) return outcome;
    const failure = (ending: string): SetoffError =>
      new SetoffError(`GET ${url.pathname}: ${outcome.cause}; ${ending}`);
    if (attempt === MAX_ATTEMPTS) throw failure(`gave up after ${MAX_ATTEMPTS} attempts`);
    if (outcome.retryAfterSeconds > MAX_WAIT_SECONDS) {
      throw failure(`it asks for a pause of ${Math.ceil(outcome.retryAfterSeconds)} s, so pull again after that`);
    }
    const seconds = Math.max(
      outcome.retryAfterSeconds,
      Math.min(MAX_WAIT_SECONDS, settings.retrySeconds * 2 ** (attempt - 1)),
    );
    settings.onWait(seconds, outcome.cause);
    await sleep(seconds * 1000, undefined, { signal: settings.signal });
  }
}

async function tryOnce(settings: HttpSettings, url: URL): Promise<JsonResponse | Setback> {
  const timeout = AbortSignal.timeout(Math.ceil(settings.timeoutSeconds * 1000));
  try {
    const response = await fetch(url, {
      headers: { authorization: settings.authorization, accept: "application/json, application/problem+json" },
      // A redirect could lead the credentials elsewhere.
      redirect: "manual",
      signal: settings.signal ? AbortSignal.any([settings.signal, timeout]) : timeout,
    });
    const { status, headers } = response;
    const text = await readBody(response);
    if (response.ok) return { body: JSON.parse(text), headers };
    if (status === 404) return { body: null, headers };
    const cause = `the server answered ${status}${problemOf(text, settings.secrets)}`;
    if (status === 408 || status === 429 || status >= 500) return { cause, retryAfterSeconds: retryAfter(headers) };
    throw new SetoffError(
      `GET ${url.pathname}: ${cause}${status === 401 || status === 403 ? "; check the API key" : ""}`,
    );
  } catch (error) {
    if (error instanceof SetoffError) throw error;
    settings.signal?.throwIfAborted();
    if (timeout.aborted) return { cause: `no full answer within ${settings.timeoutSeconds} s`, retryAfterSeconds: 0 };
    if (error instanceof SyntaxError) return { cause: "the answer is not JSON", retryAfterSeconds: 0 };
    const detail = blank(messageOf((error as Error).cause ?? error), settings.secrets);
    return { cause: `the connection failed (${detail})`, retryAfterSeconds: 0 };
  }
}

async function readBody(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) {
      throw new ResponseTooLarge(`the server's answer is larger than the limit of ${mebibytes(MAX_RESPONSE_BYTES)}`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString("utf8");
}

/** `Retry-After` is seconds or a date; a date is set against the server's own clock. */
function retryAfter(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+$/.test(value)) return Number(value);
  return Math.max(0, (Date.parse(value) - serverTime(headers)) / 1000) || 0;
}

export function serverTime(headers: Headers): number {
  return Date.parse(headers.get("date") ?? "") || Date.now();
}

/** The words of an RFC 9457 problem, if that is what the text is. */
function problemOf(text: string, secrets: readonly string[]): string {
  try {
    const body = JSON.parse(text);
    const { title, detail } = body.problem_details ?? body;
    const words = [title, detail].filter((part) => typeof part === "string").join(": ");
    return words === "" ? "" : ` (${blank(words, secrets).slice(0, 300)})`;
  } catch {
    return "";
  }
}

function blank(text: string, secrets: readonly string[]): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text);
}
