import { closeSync, createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { SetoffError } from "../../domain/errors.js";
import { FILE_BYTES_MAX, mebibytes } from "../limits.js";
import { type Content, fileContent, keepStream } from "./content.js";
import type { InputFile } from "./input-file.js";

const STANDARD_INPUT = "-";

export interface LocalFile extends InputFile {
  /** Null for standard input and for a path that cannot be looked at. */
  readonly stats: Stats | null;
}

/** The file that a path names, or every file under it, in order of name. */
export async function* fileEntries(path: string): AsyncGenerator<LocalFile> {
  if (path !== STANDARD_INPUT) yield* walk(path, false, new Set());
  else yield { source: "stdin", found: false, stats: null, open: () => keepPipe(process.stdin) };
}

async function* walk(path: string, found: boolean, visited: Set<string>): AsyncGenerator<LocalFile> {
  let stats: Stats;
  let names: string[] = [];
  try {
    stats = await stat(path);
    if (stats.isDirectory()) names = await readdir(path);
  } catch (error) {
    yield { source: path, found, stats: null, open: () => Promise.reject(error) };
    return;
  }
  if (!stats.isDirectory()) {
    yield { source: path, found, stats, open: () => (stats.isFile() ? openFile(path) : openSpecial(path, found)) };
    return;
  }
  // Links are followed, and may lead back to a folder that was read already.
  const identity = await realpath(path).catch(() => path);
  if (visited.has(identity)) return;
  visited.add(identity);
  for (const name of names.sort()) yield* walk(join(path, name), true, visited);
}

function openFile(path: string): Content {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    checkSize(size);
    return fileContent(descriptor, size);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** A named pipe is read when asked for, as in `<(command)`; one lying in a folder might never end. */
function openSpecial(path: string, found: boolean): Promise<Content> {
  if (found) throw new SetoffError("it is not a regular file");
  return keepPipe(createReadStream(path));
}

function keepPipe(chunks: AsyncIterable<Buffer>): Promise<Content> {
  return keepStream(chunks, (_, size) => checkSize(size));
}

function checkSize(bytes: number): void {
  if (bytes > FILE_BYTES_MAX) throw new SetoffError(`it is larger than the limit of ${mebibytes(FILE_BYTES_MAX)}`);
}
