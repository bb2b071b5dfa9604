import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { NoteBook } from "../../domain/admission/note-book.js";
import { messageOf, UsageError } from "../../domain/errors.js";
import type { ReadOptions } from "../../domain/read-options.js";
import type { TableListener } from "../../domain/table-reading.js";
import { configuredProviders, type Provider } from "../../feeds/pull/provider.js";
import { withAdvisoryLock } from "../../ledger/advisory-lock.js";
import {
  beginPull,
  endPull,
  loadCursor,
  moveCursor,
  type PullHistory,
  pullHistory,
  saveCursor,
} from "../../ledger/feeds.js";
import type { Context } from "../context.js";
import { ingest, receive } from "./ingest.js";

export interface PullOptions {
  /** Where each feed finds its settings. */
  readonly environment: NodeJS.ProcessEnv;
  readonly readOptions: ReadOptions;
  readonly onTable?: TableListener;
  /** Hears a warning at once. It is also among the result's remarks. */
  readonly onWarning?: (feed: string, text: string) => void;
  /** The feeds to pull; all that are configured when empty or absent. */
  readonly names?: readonly string[];
  /** Reads everything again, as if there were no cursor. */
  readonly full?: boolean;
  readonly signal?: AbortSignal;
}

export interface FeedResult {
  readonly name: string;
  readonly location: string;
  /** One for each page that held documents. */
  readonly batchIds: readonly number[];
  /** Of all those batches together. */
  readonly summary: BatchSummary;
  readonly remarks: readonly string[];
  /** Those of the remarks that were heard at once. */
  readonly warnings: readonly string[];
  /** Why it stopped early. What it had stored by then stays, and the next pull goes on from there. */
  readonly failure: string | null;
}

export interface FeedStatus extends PullHistory {
  readonly name: string;
  readonly location: string;
}

/** Pulls each configured feed into the ledger. One that fails is reported in its result and does not stop the rest. */
export async function pullFeeds(context: Context, options: PullOptions): Promise<FeedResult[]> {
  const results: FeedResult[] = [];
  for (const provider of await chosenProviders(options)) {
    const pull = (): Promise<FeedResult> => pullFeed(context, provider, options);
    results.push(await withAdvisoryLock(context.ledger, `feed:${provider.name}`, pull));
  }
  return results;
}

export async function listFeeds({ ledger }: Context, providers: readonly Provider[]): Promise<FeedStatus[]> {
  const feeds: FeedStatus[] = [];
  for (const provider of providers) {
    feeds.push({ name: provider.name, location: provider.location, ...(await pullHistory(ledger.db, provider)) });
  }
  return feeds;
}

export async function chosenProviders({
  environment,
  names = [],
}: Pick<PullOptions, "environment" | "names">): Promise<Provider[]> {
  const providers = await configuredProviders(environment);
  const configured = providers.map(({ name }) => name);
  const unknown = names.find((name) => !configured.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `no feed named ${JSON.stringify(unknown)} is configured (configured: ${configured.join(", ") || "none"})`,
    );
  }
  return providers.filter(({ name }) => names.length === 0 || names.includes(name));
}

async function pullFeed(context: Context, provider: Provider, options: PullOptions): Promise<FeedResult> {
  const { ledger, progress } = context;
  const { name, location } = provider;
  const { readOptions, onTable, signal } = options;
  const feedId = await beginPull(ledger.db, provider);
  const stored = await loadCursor(ledger.db, feedId);
  const batchIds: number[] = [];
  const remarks: string[] = [];
  const warnings: string[] = [];
  const book = new NoteBook();
  let failure: string | null = null;
  try {
    for await (const page of provider.pull({
      ...(options.full ? { cursor: new Map(), storedCursor: stored } : { cursor: stored }),
      readOptions,
      onTable,
      progress,
      signal,
      note: (text) => remarks.push(text),
      warn(text) {
        remarks.push(text);
        warnings.push(text);
        options.onWarning?.(name, text);
      },
    })) {
      if (page.documents === null) await saveCursor(ledger.db, feedId, page.cursor);
      else {
        const delivery = await receive({ label: `feed ${name}`, documents: page.documents }, progress);
        const summary = await ingest(context, delivery, (batch) => moveCursor(batch, feedId, page.cursor));
        if (summary.batchId !== null) batchIds.push(summary.batchId);
        book.add(summary);
      }
      signal?.throwIfAborted();
    }
  } catch (error) {
    failure = messageOf(error);
  }
  await endPull(ledger.db, feedId, failure);
  signal?.throwIfAborted();
  return { name, location, batchIds, summary: book.summary(), remarks, warnings, failure };
}
