import { type Context, contextOn, type LedgerOpener } from "../app/context.js";
import type { LogEntry, NightPlan, Occasion, Visit } from "../app/nights/plan.js";
import type { StoreSettings } from "../app/settings.js";
import type { Caller } from "../domain/access.js";
import { errorRecordOf } from "../domain/errors.js";
import type { ListPage, PageRequest } from "../domain/paging.js";
import type { Progress } from "../domain/progress.js";
import * as requests from "../ledger/access/requests.js";
import { accessVersion, callerWithToken } from "../ledger/access/users.js";
import type { Database } from "../ledger/ledger.js";
import { LedgerPool, type PoolLimits } from "../ledger/ledger-pool.js";
import { operationNamed } from "../operations/catalogue.js";
import { invoke } from "../operations/invoke.js";
import type { OperationRequest } from "../operations/operation.js";
import { RequestFolder } from "./request-folder.js";

/** What ties work at a desk to whoever waits for it. */
export interface Line {
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
  readonly notify?: (notice: string) => void;
  readonly log?: (entry: LogEntry) => void;
}

export interface DeskOrder extends OperationRequest {
  readonly operation: string;
  readonly caller: Caller;
  /** Names its folder, and its record if it has one. */
  readonly id: string;
  readonly isRecorded: boolean;
}

/** All that a server does with the ledger. Arguments and results are plain data, so a desk can be in another thread. */
export class Desk {
  private constructor(
    private readonly stores: StoreSettings,
    private readonly pool: LedgerPool,
  ) {}

  static async open(stores: StoreSettings, limits: PoolLimits): Promise<Desk> {
    return new Desk(stores, await LedgerPool.open({ ...stores, command: "serve" }, limits));
  }

  /** A failure is in the ending, and is not thrown. */
  async perform(
    { operation: name, caller, id, isRecorded, ...request }: DeskOrder,
    line: Line = {},
  ): Promise<requests.RequestEnding> {
    const { signal, progress = (): void => {}, notify = (): void => {} } = line;
    const folder = new RequestFolder(this.stores.home, id);
    const withLedger = this.#lend(notify, { requestId: isRecorded ? id : undefined });
    const venue = { caller, stores: this.stores, environment: process.env, progress, notify, signal, withLedger };
    try {
      const result = await invoke(await operationNamed(name), request, {
        ...venue,
        save: (files) => folder.save(files),
      });
      return { result, files: folder.savedCount };
    } catch (error) {
      const record = errorRecordOf(error);
      if (record.code === "internal_error")
        line.log?.({
          level: "error",
          message: "internal error",
          fields: { operation: name, stack: (error as Error).stack },
        });
      return { error: record };
    }
  }

  async visit({ plan, occasion }: { plan: NightPlan; occasion: Occasion }, line: Line = {}): Promise<Visit> {
    const { signal = new AbortController().signal, log = (): void => {} } = line;
    const { openVisit } = await import("../scheduler/open-visit.js");
    const onWait = (notice: string): void => log({ level: "warn", message: "waiting for a lock", fields: { notice } });
    return openVisit(
      plan,
      occasion,
      { now: () => new Date(), log, environment: process.env, signal },
      this.#lend(onWait),
    );
  }

  authenticate(token: string): Promise<Caller | null> {
    return this.#on((db) => callerWithToken(db, token));
  }

  accessVersion(): Promise<number> {
    return this.#on(accessVersion);
  }

  beginRequest(request: requests.NewRequest): Promise<requests.RequestRecord> {
    return this.#on((db) => requests.beginRequest(db, request));
  }

  endRequest({ id, ending }: { id: string; ending: requests.RequestEnding }): Promise<requests.RequestRecord | null> {
    return this.#on((db) => requests.endRequest(db, id, ending));
  }

  readRequest(id: string): Promise<requests.RequestRecord | null> {
    return this.#on((db) => requests.readRequest(db, id));
  }

  listJobs({ owner, ...page }: PageRequest & { owner: string | null }): Promise<ListPage<requests.RequestRecord>> {
    return this.#on((db) => requests.listJobRequests(db, owner, page));
  }

  forgetOldRequests(): Promise<void> {
    return this.#on(requests.forgetOldRequests);
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  #on<Result>(work: (db: Database) => Promise<Result>): Promise<Result> {
    return this.pool.lease(({ db }) => work(db));
  }

  #lend(onWait: (notice: string) => void, own: Partial<Context> = {}): LedgerOpener {
    return (work) =>
      this.pool.lease(async (ledger) => work({ ...(await contextOn({ ...ledger, onWait }, this.stores, {})), ...own }));
  }
}

/** A desk, in this thread or another. */
export type DeskService = Pick<Desk, keyof Desk>;
