import { accessSync, constants, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { draftBeside, explainWriteError } from "./write-whole.js";

export type NamedFile = readonly [path: string, content: string | Uint8Array];

/**
 * Replaces the named `entries` of a folder, files or subfolders, by `files`, and touches nothing else there.
 * All is written aside first, so a failure leaves the folder as it was. An entry with no file is removed.
 */
export function writeTogether(folder: string, entries: readonly string[], files: Iterable<NamedFile>): void {
  const draft = draftBeside(join(folder, entries[0]));
  const [fresh, stale] = [join(draft, "new"), join(draft, "old")];
  try {
    mkdirSync(stale, { recursive: true });
    try {
      writeAll(fresh, files);
      swap(folder, entries, fresh, stale);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  } catch (error) {
    explainWriteError(folder, error);
  }
}

/** Fails early when the folder could be neither written nor made. */
export function checkFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    // The closing separator makes a file fail.
    accessSync(nearest + sep, constants.W_OK);
  } catch (error) {
    explainWriteError(folder, error);
  }
}

function writeAll(folder: string, files: Iterable<NamedFile>): void {
  let made = "";
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (dirname(path) !== made) mkdirSync(dirname(path), { recursive: true });
    made = dirname(path);
    // Exclusive, so that two names that the file system takes for one are an error, never a lost statement.
    writeFileSync(path, content, { flag: "wx" });
  }
}

/**
 * Moves every old entry out before any new one in, so that the folder never mixes them. A failed move undoes the
 * rest.
 */
function swap(folder: string, entries: readonly string[], fresh: string, stale: string): void {
  const moves = [
    [folder, stale],
    [fresh, folder],
  ].flatMap(([from, to]) =>
    entries.filter((entry) => existsSync(join(from, entry))).map((entry) => [join(from, entry), join(to, entry)]),
  );
  let done = 0;
  try {
    for (; done < moves.length; done++) renameSync(moves[done][0], moves[done][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    throw error;
  }
}
