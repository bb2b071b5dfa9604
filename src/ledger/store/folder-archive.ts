// A database folder as one file: a line of JSON that lists its entries, then the files' bytes, all under Brotli.
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

/** A folder has a path only. A file's closing zeros, which are most of a log segment, are not stored. */
type ArchiveEntry = [path: string] | [path: string, size: number, stored: number];

const UNPACK_CHUNK_BYTES = 1 << 20;

/** `quality` is Brotli's, from 0 to 11. */
export function packFolder(folder: string, quality: number): Buffer {
  const contents: Buffer[] = [];
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const entries = paths.map((path): ArchiveEntry => {
    const name = path.replaceAll(sep, "/");
    if (statSync(join(folder, path)).isDirectory()) return [name];
    const bytes = readFileSync(join(folder, path));
    const stored = bytes.findLastIndex((byte) => byte !== 0) + 1;
    contents.push(bytes.subarray(0, stored));
    return [name, bytes.length, stored];
  });
  return brotliCompressSync(Buffer.concat([Buffer.from(`${JSON.stringify(entries)}\n`), ...contents]), {
    params: { [constants.BROTLI_PARAM_QUALITY]: quality, [constants.BROTLI_PARAM_LGWIN]: 24 },
  });
}

/** Only for archives that ship with the project: their paths are trusted. */
export function unpackFolder(archive: Buffer, folder: string): void {
  const bytes = brotliDecompressSync(archive, { chunkSize: UNPACK_CHUNK_BYTES });
  let offset = bytes.indexOf("\n") + 1;
  const entries: ArchiveEntry[] = JSON.parse(bytes.toString("utf8", 0, offset));
  mkdirSync(folder, { recursive: true });
  for (const entry of entries) {
    const path = join(folder, entry[0]);
    if (entry.length === 1) {
      mkdirSync(path);
      continue;
    }
    const [, size, stored] = entry;
    writeFileSync(path, bytes.subarray(offset, offset + stored));
    if (stored < size) truncateSync(path, size);
    offset += stored;
  }
}
