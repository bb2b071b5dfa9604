import { fstatSync, fsyncSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { NodeFS } from "@electric-sql/pglite/nodefs";
import { messageOf, SetoffError } from "../../domain/errors.js";
import { CAN_SYNC_FOLDERS } from "./sync-folder.js";

/** `-F` turns syncing off. The log's usual method is `fdatasync`, which PGlite answers without doing anything. */
export const DURABLE_START_PARAMETERS = [
  ...PGlite.defaultStartParams.filter((parameter) => parameter !== "-F"),
  "-c",
  "wal_sync_method=fsync",
];

/** What is used here of the Emscripten runtime under PGlite, which its types leave out. */
interface EmscriptenRuntime {
  onAbort?: () => void;
  readonly NODEFS: {
    readonly stream_ops: { fsync?: (stream: { readonly nfd: number }) => number };
    /** Turns Node's error into an `errno` for Postgres. */
    tryFSOperation(operation: () => void): void;
  };
}

/** The calls by which PGlite would enter Postgres again: to go on with a query, to answer it, or to shut down. */
const WAYS_BACK_IN = [
  "stackRestore",
  "_PostgresMainLoopOnce",
  "_PostgresSendReadyForQueryIfNecessary",
  "_pgl_run_atexit_funcs",
];

/** PGlite's file system for Node, with the `fsync` that it lacks. */
export class DurableFileSystem extends NodeFS {
  #syncFailure: unknown = null;

  override async init(...given: Parameters<NodeFS["init"]>): ReturnType<NodeFS["init"]> {
    const { emscriptenOpts } = await super.init(...given);
    const equip = (runtime: unknown): void => this.#equip(runtime as EmscriptenRuntime);
    return { emscriptenOpts: { ...emscriptenOpts, preRun: [...(emscriptenOpts.preRun ?? []), equip] } };
  }

  #equip(runtime: EmscriptenRuntime): void {
    runtime.NODEFS.stream_ops.fsync = ({ nfd }): number => {
      runtime.NODEFS.tryFSOperation(() => this.#sync(nfd));
      return 0;
    };
    // Postgres aborts when it cannot sync its log. PGlite would swallow that and call it again, for ever.
    runtime.onAbort = (): void => {
      const refuse = (): never => {
        throw this.#stopped();
      };
      Object.assign(runtime, Object.fromEntries(WAYS_BACK_IN.map((name) => [name, refuse])));
    };
  }

  #sync(descriptor: number): void {
    try {
      if (CAN_SYNC_FOLDERS || !fstatSync(descriptor).isDirectory()) fsyncSync(descriptor);
    } catch (error) {
      this.#syncFailure = error;
      throw error;
    }
  }

  #stopped(): SetoffError {
    const cause = this.#syncFailure === null ? "Postgres gave up, as on a full disk" : messageOf(this.#syncFailure);
    return new SetoffError(
      `the ledger in ${this.rootDir} has stopped (${cause}). A change under way is there whole or not at all`,
      { code: "ledger_unreachable" },
    );
  }
}
