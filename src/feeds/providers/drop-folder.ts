import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { relative, resolve, sep } from "node:path";
import { SetoffError } from "../../domain/errors.js";
import { type Content, keepStream, streamOf } from "../containers/content.js";
import { fileEntries, type LocalFile } from "../containers/files.js";
import type { InputFile } from "../containers/input-file.js";
import type { Configure, Page, PullContext } from "../pull/provider.js";
import { secondsSetting } from "../pull/seconds-setting.js";
import { readEntries } from "../read-documents.js";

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
  if (!stats?.isDirectory()) throw new SetoffError(`the drop folder ${folder} is missing or is not a folder`);
  const cursor = new Map<string, string | null>([...context.cursor.keys()].map((name) => [name, null]));
  const waiting: string[] = [];

  async function* newEntries(): AsyncGenerator<InputFile> {
    for await (const file of fileEntries(folder)) {
      context.signal?.throwIfAborted();
      const name = relative(folder, file.source);
      cursor.delete(name);
      if (file.stats !== null && context.cursor.get(name) === markOf(file.stats)) continue;
      const isUnfinished = name.split(sep).some((part) => UNFINISHED_NAME.test(part));
      const entry = isUnfinished ? null : await finishedEntry(file, quietSeconds, (mark) => cursor.set(name, mark));
      if (entry === null) waiting.push(name);
      else yield entry;
    }
  }

  const entries = newEntries();
  const first = await entries.next();
  async function* allEntries(): AsyncGenerator<InputFile> {
    if (!first.done) yield first.value;
    yield* entries;
  }
  yield { documents: first.done ? null : readEntries(allEntries(), context.readOptions), cursor };
  if (waiting.length === 0) return;
  const names = waiting.slice(0, NAMES_IN_NOTE).join(", ");
  const more = waiting.length > NAMES_IN_NOTE ? ` and ${waiting.length - NAMES_IN_NOTE} more` : "";
  context.note(`left for a later pull, as hidden or perhaps still being written: ${names}${more}`);
}

/** Null while the file may be growing. One that cannot be opened gets no mark, so it is reported and tried again. */
async function finishedEntry(
  file: LocalFile,
  quietSeconds: number,
  onRead: (mark: string) => void,
): Promise<InputFile | null> {
  if (file.stats === null || !file.stats.isFile()) return file;
  // An uploader may set the modification time by a clock that is ahead; the change time is always this machine's.
  const ageSeconds = Math.max(0, Date.now() - Math.min(file.stats.mtimeMs, file.stats.ctimeMs)) / 1000;
  if (ageSeconds < quietSeconds) return null;
  let copy: Content;
  try {
    copy = await copyOf(file);
  } catch (error) {
    return { ...file, open: () => Promise.reject(error) };
  }
  const after = await stat(file.source).catch(() => null);
  const mayBeCut =
    TEXT_TABLE_NAME.test(file.source) && !endsWithLineBreak(copy) && ageSeconds < quietSeconds * OPEN_ROW_PATIENCE;
  if (after === null || markOf(after) !== markOf(file.stats) || mayBeCut) {
    copy.release();
    return null;
  }
  onRead(markOf(file.stats));
  return { ...file, open: () => copy };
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
