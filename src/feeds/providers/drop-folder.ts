import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { relative, resolve, sep } from "node:path";
import type { Document } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import type { TableReading } from "../../domain/table-reading.js";
import { type Content, keepStream, streamOf } from "../containers/content.js";
import { type LocalFile, localFiles } from "../containers/files.js";
import type { InputFile } from "../containers/input-file.js";
import { isMachineFault, MachineFault } from "../machine-fault.js";
import type { Configure, Page, PullContext } from "../pull/provider.js";
import { secondsSetting } from "../pull/seconds-setting.js";
import { readInputFiles } from "../read-documents.js";

// The names that upload tools, browsers, rsync and office programs give a file they have not finished.
const UNFINISHED_NAME = /^\.|^~\$|\.(?:part|partial|filepart|tmp|temp|crdownload|upload|uploading)$/i;
const TEXT_TABLE_NAME = /\.(?:csv|tsv|txt|jsonl|ndjson)$/i;
// A table cut within a row still reads, with another amount. Every other format shows that it was cut.
const OPEN_ROW_PATIENCE = 60;
const NAMES_IN_NOTE = 5;

/** A folder into which a provider or an accounting system delivers files. They are read and left in place. */
export const configure: Configure = (environment) => {
  if (!environment.SETOFF_DROP_FOLDER) return null;
  const folder = resolve(environment.SETOFF_DROP_FOLDER);
  const quietSeconds = secondsSetting(environment, "SETOFF_DROP_QUIET_SECONDS", 60);
  return { name: "folder", location: folder, account: folder, pull: (context) => pull(folder, quietSeconds, context) };
};

/** The cursor has a mark for each file that was read, which changes when the file does. */
async function* pull(folder: string, quietSeconds: number, context: PullContext): AsyncGenerator<Page> {
  const stats = await stat(folder).catch(() => null);
  if (!stats?.isDirectory()) {
    throw new SetoffError(`the drop folder ${folder} is missing or is not a folder`, { code: "feed_failed" });
  }
  const cursor = new Map<string, string | null>([...context.cursor.keys()].map((name) => [name, null]));
  const waiting: string[] = [];
  const faults: MachineFault[] = [];
  /** For each file of which nothing could be read so far, the mark that has it read again when its profile changes. */
  const refusedMarks = new Map<string, string>();

  async function* newFiles(): AsyncGenerator<InputFile> {
    for await (const file of localFiles(folder)) {
      context.signal?.throwIfAborted();
      const name = relative(folder, file.source);
      cursor.delete(name);
      // What is under a folder that cannot be listed now may still be there.
      if (file.stats === null) for (const known of cursor.keys()) if (isUnder(known, name)) cursor.delete(known);
      const marks = file.stats === null ? [] : [markOf(file.stats), refusedMarkOf(file.stats, file)];
      if (marks.includes(context.cursor.get(name) ?? "")) continue;
      const isUnfinished = name.split(sep).some((part) => UNFINISHED_NAME.test(part));
      const onRead = (): void => {
        cursor.set(name, marks[0]);
        refusedMarks.set(name, marks[1]);
      };
      try {
        const finished = isUnfinished ? null : await finishedFile(file, quietSeconds, onRead);
        if (finished === null) waiting.push(name);
        else yield finished;
      } catch (error) {
        if (!isMachineFault(error)) throw error;
        faults.push(new MachineFault(file.source, error));
      }
    }
  }

  const files = newFiles();
  const first = await files.next();
  async function* allFiles(): AsyncGenerator<InputFile> {
    if (!first.done) yield first.value;
    yield* files;
  }
  async function* documents(): AsyncGenerator<Document[]> {
    for await (const batch of readInputFiles(allFiles(), context.readOptions, context.onTable ?? noteWarnings)) {
      const sources = new Set(batch.filter(({ kind }) => kind !== "error").map(({ source }) => source));
      for (const source of sources) refusedMarks.delete(relative(folder, source.split("!/")[0]));
      yield batch;
    }
    for (const [name, mark] of refusedMarks) cursor.set(name, mark);
  }
  function noteWarnings({ source, warnings = [] }: TableReading): void {
    for (const warning of warnings) context.note(`${relative(folder, source)}: ${warning}`);
  }
  yield { documents: first.done ? null : documents(), cursor };
  const names = waiting.slice(0, NAMES_IN_NOTE).join(", ");
  const more = waiting.length > NAMES_IN_NOTE ? ` and ${waiting.length - NAMES_IN_NOTE} more` : "";
  if (waiting.length > 0)
    context.note(`left for a later pull, as hidden or perhaps still being written: ${names}${more}`);
  // Only now, so that one file that cannot be opened does not keep the others out.
  if (faults.length > 0) throw faults[0];
}

function isUnder(name: string, folder: string): boolean {
  return folder === "" || name.startsWith(folder + sep);
}

/** Null while the file may be growing. One that cannot be opened gets no mark, so it is tried again. */
async function finishedFile(file: LocalFile, quietSeconds: number, onRead: () => void): Promise<InputFile | null> {
  if (file.stats === null || !file.stats.isFile())
    return copyOf(file).then(
      (copy) => ({ ...file, open: () => copy }),
      (error) => failingWith(file, error),
    );
  // An uploader may set the modification time by a clock that is ahead; the change time is always this machine's.
  const ageSeconds = Math.max(0, Date.now() - Math.min(file.stats.mtimeMs, file.stats.ctimeMs)) / 1000;
  if (ageSeconds < quietSeconds) return null;
  let copy: Content;
  try {
    copy = await copyOf(file);
  } catch (error) {
    return failingWith(file, error);
  }
  const after = await stat(file.source).catch(() => null);
  const mayBeCut =
    TEXT_TABLE_NAME.test(file.source) && !endsWithLineBreak(copy) && ageSeconds < quietSeconds * OPEN_ROW_PATIENCE;
  if (after === null || markOf(after) !== markOf(file.stats) || mayBeCut) {
    copy.release();
    return null;
  }
  onRead();
  return { ...file, open: () => copy };
}

/** The file as one that is reported as bad, unless the fault is the machine's. */
function failingWith(file: LocalFile, error: unknown): InputFile {
  if (isMachineFault(error)) throw error;
  return { ...file, open: () => Promise.reject(error) };
}

/** A copy cannot change under the reader, and can be checked against the original before any of it is used. */
async function copyOf(file: InputFile): Promise<Content> {
  const original = await file.open();
  try {
    return await keepStream(streamOf(original), () => {});
  } finally {
    original.release();
  }
}

function endsWithLineBreak(content: Content): boolean {
  return /[\r\n]\0?$/.test(content.slice(Math.max(0, content.size - 2), content.size).toString("latin1"));
}

function markOf({ size, mtimeMs }: Stats): string {
  return `${size}@${mtimeMs}`;
}

function refusedMarkOf(stats: Stats, { profile = {} }: InputFile): string {
  return `${markOf(stats)} refused under ${createHash("sha256").update(JSON.stringify(profile)).digest("hex").slice(0, 16)}`;
}
