import { setImmediate } from "node:timers/promises";
import { type Document, emptyDocument } from "../domain/document.js";
import { SetoffError } from "../domain/errors.js";
import type { ReadContext, ReadOptions } from "../domain/read-options.js";
import type { TableListener } from "../domain/table-reading.js";
import { localFiles, openFile } from "./containers/files.js";
import type { InputFile } from "./containers/input-file.js";
import { LookAlikeIds } from "./look-alike-ids.js";
import { withOptions } from "./profile.js";
import { readInputFile } from "./read-input-file.js";
import { expectedTotals } from "./tables/expected-totals.js";

const BATCH_DOCUMENTS = 500;

/**
 * Every document in the given files and folders (`-` is standard input), in order, in batches and in bounded memory.
 * What cannot be read becomes an `error` document, and the rest goes on.
 */
export function readDocuments(
  paths: readonly (string | InputFile)[],
  options: Omit<ReadContext, "onTable">,
  onTable?: TableListener,
): AsyncIterable<Document[]> {
  async function* read(): AsyncGenerator<Document[]> {
    let isUnchecked = expectedTotals(options.expectTotal ?? []).size > 0;
    const hear: TableListener = (reading) => {
      isUnchecked = false;
      onTable?.(reading);
    };
    for (const path of paths) {
      let isEmpty = true;
      for await (const file of typeof path === "string" ? localFiles(path) : [path]) {
        isEmpty = false;
        for await (const documents of readInputFile(file, {
          ...withOptions(options, file.profile ?? {}),
          onTable: hear,
        })) {
          // An error may be a table that was refused.
          isUnchecked &&= documents.every(({ kind }) => kind !== "error");
          yield documents;
        }
      }
      if (isEmpty) yield [emptyDocument(String(path), "no-debt", "the folder holds no files")];
    }
    const source = typeof paths[0] === "object" ? paths[0].source : paths[0];
    if (isUnchecked) yield [emptyDocument(source, "error", "a total was expected, but there is no table to add up")];
  }
  return inBatches(read());
}

/** A file that was sent from elsewhere and is kept at `path`, to be read as it would have been where it came from. */
export function sentFile(sent: {
  name: string;
  path: string;
  found?: boolean;
  profile?: ReadOptions;
  fault?: string;
}): InputFile {
  const { name, path, found = false, profile, fault } = sent;
  const open =
    fault === undefined
      ? () => openFile(path)
      : () => Promise.reject(new SetoffError(fault, { code: "unreadable_file" }));
  return { source: name, found, profile, open };
}

/** As `readDocuments`, for files from elsewhere. */
export function readInputFiles(
  files: AsyncIterable<InputFile>,
  options: ReadOptions,
  onTable?: TableListener,
): AsyncIterable<Document[]> {
  async function* read(): AsyncGenerator<Document[]> {
    for await (const file of files)
      yield* readInputFile(file, { ...withOptions(options, file.profile ?? {}), onTable });
  }
  return inBatches(read());
}

async function* inBatches(pieces: AsyncIterable<Document[]>): AsyncGenerator<Document[]> {
  let batch: Document[] = [];
  const ids = new LookAlikeIds();
  for await (const piece of pieces) {
    ids.mark(piece);
    if (batch.length === 0) batch = piece;
    else for (const document of piece) batch.push(document);
    if (batch.length < BATCH_DOCUMENTS) continue;
    yield batch;
    batch = [];
    // Small files are read without ever waiting, which would starve timers and signals.
    await setImmediate();
  }
  if (batch.length > 0) yield batch;
}
