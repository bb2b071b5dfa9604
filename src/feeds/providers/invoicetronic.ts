import { createHash } from "node:crypto";
import { isIsoDate } from "../../domain/dates.js";
import type { Document } from "../../domain/document.js";
import { UsageError } from "../../domain/errors.js";
import { type HttpSettings, parseBaseUrl } from "../pull/http-client.js";
import type { Configure, Page, PullContext } from "../pull/provider.js";
import { secondsSetting } from "../pull/seconds-setting.js";
import { type List, NAME } from "./invoicetronic/api.js";
import { ItemReader } from "./invoicetronic/item-reader.js";
import { walkList } from "./invoicetronic/walk-list.js";

const DEFAULT_URL = "https://api.invoicetronic.com/v1";
const SANDBOX_KEY_PREFIX = "ik_test_";
// Documents can show up after the time they are stamped with, so every pull reaches this far behind the last.
const OVERLAP_MILLISECONDS = 3 * 86_400_000;
// So that the start date itself passes, whether the bound is inclusive or not and a date is midnight in UTC or in Italy.
const MIDNIGHT_MARGIN_MILLISECONDS = 3 * 3_600_000;
const START_DATE_MARK = "start";

/** A list's mark: the filters for this pass and, while it is unfinished, how far it has come. */
interface Pass {
  readonly since: number | null;
  /** Invoices dated before this day have not been read. */
  readonly from?: string;
  readonly startedAt?: number;
  /** The first release stored an offset with no id. Such a pass begins again. */
  readonly lastId?: number;
  readonly offset?: number;
}

/** Invoicetronic, an intermediary for Italy's exchange system. */
export const configure: Configure = (environment) => {
  const key = environment.INVOICETRONIC_API_KEY?.trim();
  if (!key) return null;
  const baseUrl = parseBaseUrl(environment.INVOICETRONIC_URL || DEFAULT_URL, "INVOICETRONIC_URL");
  const startDate = environment.INVOICETRONIC_START_DATE?.trim() || undefined;
  if (startDate !== undefined && !isIsoDate(startDate)) {
    throw new UsageError("INVOICETRONIC_START_DATE must be a date such as 2026-01-31", {
      code: "invalid_start_date",
      facts: { start_date: startDate },
    });
  }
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
      if (key.startsWith(SANDBOX_KEY_PREFIX))
        context.warn("the API key is a sandbox key, so its invoices are tests: keep them out of a real ledger");
      yield* pullLists(http, startDate, context);
    },
  };
};

async function* pullLists(
  http: HttpSettings,
  startDate: string | undefined,
  context: PullContext,
): AsyncGenerator<Page> {
  const storedStart = (context.storedCursor ?? context.cursor).get(START_DATE_MARK);
  const from = startDate ?? storedStart;
  // With no documents it is in no batch, so no undo can take the bound away.
  if (from !== storedStart) yield { documents: null, cursor: new Map([[START_DATE_MARK, from ?? null]]) };
  const isFirst = passOf("receive", from, context).since === null;
  if (isFirst) context.warn(downloadWarning(from));
  const reader = new ItemReader(http, context);
  let isEmpty = true;
  // Updates come last, so that a state that changes during the pull still reaches its invoice.
  for (const list of ["receive", "send", "update"] as const) {
    for await (const page of pullList(list, passOf(list, from, context), http, reader, context)) {
      isEmpty &&= page.documents === null;
      yield page;
    }
  }
  // An empty list may answer 404, just as every list at a wrong address does.
  if (isEmpty && isFirst && !context.cursor.has("receive"))
    context.note(
      `the account shows no invoices ${from ? `from ${from} on` : "at all"}; if it has some, check INVOICETRONIC_URL`,
    );
}

function downloadWarning(from: string | undefined): string {
  const scope = from
    ? `every invoice dated ${from} or later`
    : "every invoice that Invoicetronic keeps, up to two years of them";
  const advice = from ? "" : ". INVOICETRONIC_START_DATE leaves out older ones";
  return `about to download ${scope}. Each new one becomes an open debt, paid or not, and each received one is marked read and uses account credit${advice}`;
}

/** A list that was read from a later start date is read again from its beginning. */
function passOf(list: List, from: string | undefined, { cursor }: PullContext): Pass {
  const stored: Pass = JSON.parse(cursor.get(list) ?? '{"since":null}');
  return (from ?? "") < (stored.from ?? "") ? { since: null, from } : { ...stored, from };
}

async function* pullList(
  list: List,
  { since, from, startedAt, lastId, offset = 0 }: Pass,
  http: HttpSettings,
  reader: ItemReader,
  context: PullContext,
): AsyncGenerator<Page> {
  const hasInvoices = list !== "update";
  const filter = {
    ...(hasInvoices && { include_payload: "true" }),
    ...(hasInvoices && from && { document_date_from: timestamp(Date.parse(from) - MIDNIGHT_MARGIN_MILLISECONDS) }),
    ...(since !== null && { last_update_from: timestamp(since) }),
  };
  const stage = `Pulling ${NAME} /${list}`;
  context.progress(stage);
  for await (const { items, total, time, next } of walkList(
    http,
    list,
    filter,
    lastId === undefined ? null : { lastId, offset },
  )) {
    startedAt ??= time;
    const pass: Pass = next ? { since, from, startedAt, ...next } : { since: startedAt - OVERLAP_MILLISECONDS, from };
    const { documents, marks } = await reader.read(list, items);
    yield { documents: documents.length === 0 ? null : only(documents), cursor: marks.set(list, JSON.stringify(pass)) };
    if (next) context.progress(stage, next.offset, total ?? undefined);
  }
}

function timestamp(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+/, "");
}

async function* only(documents: Document[]): AsyncGenerator<Document[]> {
  yield documents;
}
