import { randomBytes } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { access, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { SetoffError, UsageError } from "../../domain/errors.js";

export type FileContent = string | Uint8Array | Iterable<string>;

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EISDIR: "it is a folder",
};

/** Fails before long work, rather than after it, when the result could not be saved or would replace an input. */
export async function checkWritable(path: string, inputs: readonly string[] = []): Promise<void> {
  const existing = await statOf(path);
  if (existing?.isDirectory() || /(^|[\\/])$/.test(path)) {
    throw new UsageError(`cannot write ${path}: ${CAUSES.EISDIR}`);
  }
  if (existing === null) return access(dirname(path), constants.W_OK).catch((error) => explainWriteError(path, error));
  for (const input of await Promise.all(inputs.map(statOf))) {
    if (existing.isFile() && input?.ino === existing.ino && input.dev === existing.dev) {
      throw new UsageError(`cannot write ${path}: it is one of the inputs`);
    }
  }
}

/** Afterwards the file holds either all of the content or what it held before. */
export async function writeWhole(path: string, content: FileContent | AsyncIterable<Uint8Array>): Promise<void> {
  try {
    const existing = await statOf(path);
    // A pipe or a device must be written to, not replaced.
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replaceFile(existing ? await realpath(path) : path, content, existing?.mode);
  } catch (error) {
    explainWriteError(path, error);
  }
}

async function replaceFile(
  path: string,
  content: FileContent | AsyncIterable<Uint8Array>,
  mode: number | undefined,
): Promise<void> {
  const draft = draftBeside(path);
  const file = await open(draft, "wx", mode);
  try {
    await writeFile(file, content)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** A hidden name on the same file system, so that renaming it into place is atomic. */
export function draftBeside(path: string): string {
  return join(dirname(path), `.setoff-${randomBytes(6).toString("hex")}.tmp`);
}

export function explainWriteError(path: string, error: unknown): never {
  if (error instanceof SetoffError || !(error instanceof Error && "code" in error)) throw error;
  throw new SetoffError(`cannot write ${path}: ${CAUSES[String(error.code)] ?? error.message}`, {
    code: "cannot_write",
    facts: { path },
  });
}

function statOf(path: string): Promise<Stats | null> {
  return stat(path).catch(() => null);
}
