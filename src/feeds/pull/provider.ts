import { readdirSync } from "node:fs";
import type { Document } from "../../domain/document.js";
import type { Progress } from "../../domain/progress.js";
import type { ReadOptions } from "../../domain/read-options.js";
import type { TableListener } from "../../domain/table-reading.js";

/** How far a feed has been read, as named marks whose meaning is the provider's own. Never a secret. */
export type Cursor = ReadonlyMap<string, string>;

/** Documents, and the marks that are stored in the same transaction as they are. */
export interface Page {
  /** Null when there is only a cursor to move. */
  readonly documents: AsyncIterable<Document[]> | null;
  /** Marks to set, or with null to drop. It is read once the documents have ended. */
  readonly cursor: ReadonlyMap<string, string | null>;
}

export interface PullContext {
  readonly cursor: Cursor;
  /** Given on a full re-read, whose `cursor` is empty, for marks that hold more than a position. */
  readonly storedCursor?: Cursor;
  readonly readOptions: ReadOptions;
  readonly onTable?: TableListener;
  readonly progress: Progress;
  /** Tells the operator of something that is no document, such as a file left for the next pull. */
  readonly note: (text: string) => void;
  /** A note that reaches the operator at once, before the pull goes on. */
  readonly warn: (text: string) => void;
  readonly signal?: AbortSignal;
}

export interface Provider {
  /** What users call the feed. */
  readonly name: string;
  /** Where it reads from, for people. */
  readonly location: string;
  /** Tells accounts or folders apart, so that each has its own cursor. Never a secret. */
  readonly account: string;
  /** The next page is asked for only when the last one is stored. */
  pull(context: PullContext): AsyncIterable<Page>;
}

/** Each module of `providers/` exports this. It gives null when its settings are absent. */
export type Configure = (environment: NodeJS.ProcessEnv) => Provider | null;

export async function configuredProviders(environment: NodeJS.ProcessEnv): Promise<Provider[]> {
  const folder = new URL("../providers/", import.meta.url);
  const providers: Provider[] = [];
  for (const file of readdirSync(folder).sort()) {
    if (!/^[\w-]+\.[jt]s$/.test(file)) continue;
    const { configure }: { configure: Configure } = await import(`${folder.href}${file}`);
    const provider = configure(environment);
    if (provider !== null) providers.push(provider);
  }
  return providers;
}
