import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { SetoffError } from "../../domain/errors.js";

/** Unpacked data larger than this waits on disk. */
export const IN_MEMORY_BYTES = 8 * 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** Bytes that can be read in any order and more than once, wherever they are kept. */
export interface Content {
  readonly size: number;
  /** `end` may lie past the last byte. */
  slice(start: number, end: number): Buffer;
  release(): void;
}

export function bufferContent(bytes: Buffer): Content {
  return { size: bytes.length, slice: (start, end) => bytes.subarray(start, end), release: () => {} };
}

/** Takes over the descriptor. Reads are synchronous: for small pieces that is several times faster. */
export function fileContent(descriptor: number, size: number): Content {
  let released = false;
  return {
    size,
    slice(start, end) {
      if (released) throw new SetoffError("the file is no longer open", { code: "unreadable_file" });
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
      for (let filled = 0; filled < bytes.length; ) {
        const count = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
        if (count === 0)
          throw new SetoffError("the file became shorter while it was being read", { code: "unreadable_file" });
        filled += count;
      }
      return bytes;
    },
    release() {
      if (!released) closeSync(descriptor);
      released = true;
    },
  };
}

export function streamOf(content: Content, start = 0, end = content.size): Readable {
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let position = start; position < end; position += CHUNK_BYTES) {
      yield content.slice(position, Math.min(position + CHUNK_BYTES, end));
      // Lets timers and signals run.
      await setImmediate();
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** A private file with no name, which therefore cannot outlive the process. */
export function openScratchFile(): number {
  const path = join(tmpdir(), `setoff-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

/** Keeps a stream's bytes. `admit` hears of each chunk first, and stops the stream by throwing. */
export async function keepStream(
  chunks: AsyncIterable<Buffer>,
  admit: (chunk: Buffer, size: number) => void,
): Promise<Content> {
  let waiting: Buffer[] = [];
  let size = 0;
  let descriptor: number | null = null;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      admit(chunk, size);
      waiting.push(chunk);
      if (size <= IN_MEMORY_BYTES) continue;
      descriptor ??= openScratchFile();
      for (const piece of waiting) writeFileSync(descriptor, piece);
      waiting = [];
    }
  } catch (error) {
    if (descriptor !== null) closeSync(descriptor);
    throw error;
  }
  return descriptor === null ? bufferContent(Buffer.concat(waiting)) : fileContent(descriptor, size);
}
