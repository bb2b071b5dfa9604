import { createHash } from "node:crypto";
import { z } from "zod";
import { type Document, emptyDocument } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import { bufferContent } from "../containers/content.js";
import { getJson, type HttpSettings, parseBaseUrl, ResponseTooLarge, serverTime } from "../pull/http-client.js";
import type { Configure, Page, PullContext } from "../pull/provider.js";
import { secondsSetting } from "../pull/seconds-setting.js";
import { readInputFile } from "../read-input-file.js";

const NAME = "invoicetronic";
const DEFAULT_URL = "https://api.invoicetronic.com/v1";
// The API allows 200. A power of two can be halved when answers are too large, with no page split.
const PAGE_ITEMS = 128;
// Documents can show up after the time they are stamped with, so every pull reaches this far behind the last.
const OVERLAP_MILLISECONDS = 3 * 86_400_000;
const MAX_RESTARTS = 5;
const REFUSED_STATES = new Set<unknown>(["Scartato", "RifiutatoDalDestinatario"]);

type List = "receive" | "send" | "update";

/** The fields read from the items of all three lists. */
const ITEM = z.object({
  id: z.int(),
  file_name: z.string().nullish(),
  payload: z.string().nullish(),
  encoding: z.string().nullish(),
  latest_state: z.string().nullish(),
  state: z.string().nullish(),
  send_id: z.int().nullish(),
});
type Item = z.infer<typeof ITEM>;

/** A list's mark: the filter for this pass and, while it is unfinished, how far it has come. */
interface Pass {
  readonly since: number | null;
  readonly startedAt?: number;
  readonly offset?: number;
  readonly total?: number;
}

/** Invoicetronic, an intermediary for Italy's exchange system. */
export const configure: Configure = (environment) => {
  const key = environment.INVOICETRONIC_API_KEY?.trim();
  if (!key) return null;
  const baseUrl = parseBaseUrl(environment.INVOICETRONIC_URL || DEFAULT_URL, "INVOICETRONIC_URL");
  const credentials = Buffer.from(`${key}:`).toString("base64");
  const connection = {
    baseUrl,
    authorization: `Basic ${credentials}`,
    secrets: [credentials, key],
    timeoutSeconds: secondsSetting(environment, "SETOFF_FEED_TIMEOUT_SECONDS", 120),
    retrySeconds: secondsSetting(environment, "SETOFF_FEED_RETRY_SECONDS", 1),
  };
  return {
    name: NAME,
    location: baseUrl.href,
    // Another key may be another account, whose history has not been read. Eight digits give nothing of it away.
    account: `${baseUrl.href}#${createHash("sha256").update(key).digest("hex").slice(0, 8)}`,
    async *pull(context) {
      const onWait = (seconds: number, cause: string): void =>
        context.progress(`Waiting ${Math.ceil(seconds)} s: ${cause}`);
      const http = { ...connection, onWait, signal: context.signal };
      yield* pullLists(http, context);
    },
  };
};

async function* pullLists(http: HttpSettings, context: PullContext): AsyncGenerator<Page> {
  let isEmpty = true;
  // Updates come last, so that a refusal made during the pull still reaches its invoice.
  for (const list of ["receive", "send", "update"] as const) {
    for await (const page of pullList(list, http, context)) {
      isEmpty &&= page.documents === null;
      yield page;
    }
  }
  if (context.cursor.size > 0) return;
  // An empty list may answer 404, just as every list at a wrong address does.
  context.note(
    isEmpty
      ? "the account shows no invoices at all; if it has some, check INVOICETRONIC_URL"
      : "Invoicetronic marks each received invoice read when it is downloaded, and that uses account credit",
  );
}

/** Pages in order of id, where new items only ever join the end. A deletion shifts the rest, so the pass starts over. */
async function* pullList(list: List, http: HttpSettings, context: PullContext): AsyncGenerator<Page> {
  const pass: Pass = JSON.parse(context.cursor.get(list) ?? '{"since":null}');
  let { startedAt, offset = 0, total = 0 } = pass;
  for (let restarts = 0; restarts <= MAX_RESTARTS; ) {
    context.progress(`Pulling ${NAME} /${list}`, offset, total || undefined);
    const page = await fetchPage(list, pass.since, offset, http);
    startedAt ??= page.time;
    const hasShrunk = page.total !== null ? page.total < total : page.items.length === 0 && offset < total;
    total = page.total ?? 0;
    if (hasShrunk && offset > 0) {
      offset = 0;
      restarts++;
      continue;
    }
    offset += page.items.length;
    if (page.items.length === 0 && offset < total)
      throw new SetoffError(`/${list} ends before the ${total} items it counts`);
    const isLast = page.total === null ? !page.isFull : offset >= total;
    const next: Pass = isLast
      ? { since: startedAt - OVERLAP_MILLISECONDS }
      : { since: pass.since, startedAt, offset, total };
    const documents = await (list === "update"
      ? readUpdates(page.items, http, context)
      : readInvoices(list, page.items, context));
    yield {
      documents: documents.length === 0 ? null : only(documents),
      cursor: new Map([[list, JSON.stringify(next)]]),
    };
    if (isLast) return;
  }
  throw new SetoffError(`items kept disappearing from /${list} while it was read; pull again`);
}

/** The items from `offset` to the end of their page. */
async function fetchPage(
  list: List,
  since: number | null,
  offset: number,
  http: HttpSettings,
  size = PAGE_ITEMS,
): Promise<{ items: Item[]; isFull: boolean; total: number | null; time: number }> {
  const query = {
    page: String(Math.floor(offset / size) + 1),
    page_size: String(size),
    sort: "id",
    ...(list !== "update" && { include_payload: "true" }),
    ...(since !== null && { last_update_from: new Date(since).toISOString().replace(/\.\d+/, "") }),
  };
  try {
    const { body, headers } = await getJson(http, list, query);
    const items = expected(z.array(ITEM), body ?? [], list);
    const counted = headers.get("invoicetronic-total-count") ?? "";
    const total = /^\d+$/.test(counted) ? Number(counted) : null;
    return { items: items.slice(offset % size), isFull: items.length >= size, total, time: serverTime(headers) };
  } catch (error) {
    if (error instanceof ResponseTooLarge && size > 1) return fetchPage(list, since, offset, http, size / 2);
    throw error;
  }
}

async function readInvoices(list: List, items: readonly Item[], context: PullContext): Promise<Document[]> {
  const documents: Document[] = [];
  for (const { id, file_name, payload, encoding, latest_state } of items) {
    const source = `${NAME}/${list}/${id}/${file_name || `${list}-${id}`}`;
    const bytes = Buffer.from(payload ?? "", encoding === "Base64" && !payload?.includes("<") ? "base64" : "utf8");
    const reason = REFUSED_STATES.has(latest_state) ? `refused: its state at Invoicetronic is ${latest_state}` : null;
    for await (const batch of readInputFile(
      { source, found: false, open: () => bufferContent(bytes) },
      context.readOptions,
    )) {
      for (const document of batch) documents.push(reason === null ? document : refusedDocument(document, reason));
    }
  }
  return documents;
}

function refusedDocument(document: Document, reason: string): Document {
  if (document.kind === "error") return document;
  const { awaitsAlias: _, ...rest } = document;
  return { ...rest, kind: "no-debt", reason, refused: true };
}

/** An update names its invoice only by the provider's id, so a refused invoice is fetched again. */
async function readUpdates(updates: readonly Item[], http: HttpSettings, context: PullContext): Promise<Document[]> {
  const documents: Document[][] = [];
  for (const { id, state, send_id } of updates) {
    if (!REFUSED_STATES.has(state)) continue;
    const { body } = send_id ? await getJson(http, `send/${send_id}`, { include_payload: "true" }) : { body: null };
    if (body === null) {
      const reason = `sent invoice ${send_id} is ${state} but is no longer at Invoicetronic; cancel it if the ledger has it`;
      documents.push([emptyDocument(`${NAME}/update/${id}`, "held", reason)]);
    } else {
      documents.push(await readInvoices("send", [{ ...expected(ITEM, body, "send"), latest_state: state }], context));
    }
  }
  return documents.flat();
}

function expected<Shape>(schema: z.ZodType<Shape>, body: unknown, list: List): Shape {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new SetoffError(
    `the answer of /${list} does not follow the API's specification at [${path.join(".")}]: ${message}`,
  );
}

async function* only(documents: Document[]): AsyncGenerator<Document[]> {
  yield documents;
}
