import { SetoffError } from "../../domain/errors.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Contents, Heading } from "../../ledger/transfer/export-format.js";
import { exportLedger } from "../../ledger/transfer/export-ledger.js";
import { ExportReader } from "../../ledger/transfer/export-reader.js";
import { type Imported, importLedger } from "../../ledger/transfer/import-ledger.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import { reachGraph, rebuildGraph } from "../graph-copy/sync-graph.js";
import { VERSION } from "../version.js";

export type { Contents };

export interface OpenedExport {
  readonly file: ExportReader;
  readonly heading: Heading;
}

/** From one snapshot, so on a server no other command waits. */
export function exportWhole(
  { ledger, now, progress }: Context,
  save: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<Contents> {
  return readLedger(ledger, (tx) => exportLedger(tx, { release: VERSION, now: now(), progress }, save));
}

/** It needs no ledger, so a wrong file is refused before any lock is taken. */
export async function openExport(source: string, bytes: AsyncIterable<Uint8Array>): Promise<OpenedExport> {
  const file = new ExportReader(source, bytes);
  return { file, heading: await file.readHeading() };
}

export async function importWhole(context: Context, { file, heading }: OpenedExport): Promise<Imported> {
  const writesGraph = context.graph !== null && !context.dryRun;
  if (writesGraph) await reachGraph(context);
  const kind = { action: "import ledger", touchesInvoices: false };
  const imported = await change(context, kind, (change) => importLedger(change, file, heading));
  // The graph's key follows the id. A graph that this ledger once had here says nothing of the file, so it is rebuilt.
  const moved = { ...context, ledger: { ...context.ledger, id: heading.ledger_id } };
  if (writesGraph) await rebuildGraph(moved).catch(failAfterImport);
  return imported;
}

function failAfterImport(error: unknown): never {
  if (!(error instanceof SetoffError)) throw error;
  const message = `${error.message}\nThe ledger was imported whole. The next ingest or run writes its graph.`;
  throw new SetoffError(message, { code: "graph_behind", cause: error });
}
