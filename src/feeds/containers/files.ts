import { closeSync, createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { isSystemError, SetoffError, UsageError } from "../../domain/errors.js";
import type { ReadOptions } from "../../domain/read-options.js";
import { FILE_BYTES_MAX, mebibytes } from "../limits.js";
import { PROFILE_NAME, readProfile, withOptions } from "../profile.js";
import { type Content, fileContent, keepStream } from "./content.js";
import type { InputFile } from "./input-file.js";

const STANDARD_INPUT = "-";
const MISSING_PATH_CODES = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"];

export interface LocalFile extends InputFile {
  /** Null for standard input and for a path that cannot be looked at. */
  readonly stats: Stats | null;
}

/** The file that a path names, or every file under it, in order of name. */
export async function* localFiles(path: string): AsyncGenerator<LocalFile> {
  if (path !== STANDARD_INPUT) yield* walk(path, false, new Set());
  else yield { source: "stdin", found: false, stats: null, open: () => keepPipe(process.stdin) };
}

async function* walk(
  path: string,
  found: boolean,
  visited: Set<string>,
  outer?: ReadOptions,
): AsyncGenerator<LocalFile> {
  let stats: Stats;
  let names: string[] = [];
  let profile = outer;
  try {
    stats = await stat(path);
    if (stats.isDirectory()) names = await readdir(path);
    if (names.includes(PROFILE_NAME)) profile = withOptions(outer ?? {}, readProfile(join(path, PROFILE_NAME)));
  } catch (error) {
    yield { source: path, found, stats: null, open: () => Promise.reject(withPathFault(error)) };
    return;
  }
  if (!stats.isDirectory()) {
    const open = (): Content | Promise<Content> => (stats.isFile() ? openFile(path) : openSpecial(path, found));
    yield { source: path, found, stats, profile, open };
    return;
  }
  // Links are followed, and may lead back to a folder that was read already.
  const identity = await realpath(path).catch(() => path);
  if (visited.has(identity)) return;
  visited.add(identity);
  for (const name of names.sort()) if (name !== PROFILE_NAME) yield* walk(join(path, name), true, visited, profile);
}

/** A path that leads nowhere, or a folder with a bad profile, is a mistake in the input and no fault of the machine. */
function withPathFault(error: unknown): unknown {
  if (error instanceof UsageError) return new SetoffError(error.message, error);
  const isMissing = isSystemError(error) && MISSING_PATH_CODES.includes(error.code ?? "");
  return isMissing ? new SetoffError("no such file or folder", { code: "unreadable_file" }) : error;
}

export function openFile(path: string): Content {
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
  if (found) throw new SetoffError("it is not a regular file", { code: "unreadable_file" });
  return keepPipe(createReadStream(path));
}

function keepPipe(chunks: AsyncIterable<Buffer>): Promise<Content> {
  return keepStream(chunks, (_, size) => checkSize(size));
}

function checkSize(bytes: number): void {
  if (bytes > FILE_BYTES_MAX)
    throw new SetoffError(`it is larger than the limit of ${mebibytes(FILE_BYTES_MAX)}`, { code: "limit_exceeded" });
}
