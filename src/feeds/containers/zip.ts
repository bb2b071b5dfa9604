import { pipeline, type Readable } from "node:stream";
import zlib from "node:zlib";
import yauzl from "yauzl";
import { SetoffError } from "../../domain/errors.js";
import { bufferContent, type Content, IN_MEMORY_BYTES, keepStream, streamOf } from "./content.js";
import { unpackingError } from "./gzip.js";
import type { InputFile } from "./input-file.js";
import type { UnpackingBudget } from "./unpacking-budget.js";

const STORED = 0;
const DEFLATED = 8;
const SIGNATURES = ["PK\x03\x04", "PK\x05\x06"];

export function isZip(head: Buffer): boolean {
  return SIGNATURES.includes(head.toString("latin1", 0, 4));
}

/** The archive's files, in its own order. Their names are only ever labels: nothing is written under them. */
export async function* zipMembers(
  archive: Content,
  source: string,
  budget: UnpackingBudget,
): AsyncGenerator<InputFile> {
  for await (const { zip, member, name } of members(archive)) {
    if (name.endsWith("/") && member.uncompressedSize === 0) continue;
    const open = (): Promise<Content> =>
      unpack(zip, member, archive, budget).catch((error) => Promise.reject(unpackingError(error, "zip")));
    yield { source: `${source}!/${name}`, found: true, open };
  }
}

async function* members(archive: Content): AsyncGenerator<{ zip: yauzl.ZipFile; member: yauzl.Entry; name: string }> {
  try {
    // Left to decode names and check sizes, yauzl would give up on the whole archive at one odd member.
    const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new ContentReader(archive), archive.size, options);
    for await (const member of zip.eachEntry()) {
      const name = yauzl.getFileNameLowLevel(
        member.generalPurposeBitFlag,
        member.fileNameRaw,
        member.extraFields,
        false,
      );
      yield { zip, member, name: name.replaceAll("\0", "") };
    }
  } catch (error) {
    throw unpackingError(error, "zip");
  }
}

async function unpack(
  zip: yauzl.ZipFile,
  member: yauzl.Entry,
  archive: Content,
  budget: UnpackingBudget,
): Promise<Content> {
  const { compressionMethod, compressedSize, uncompressedSize } = member;
  if (member.isEncrypted())
    throw new SetoffError("it is encrypted; unpack the archive with its password first", { code: "unreadable_file" });
  if (compressionMethod !== STORED && compressionMethod !== DEFLATED) {
    throw new SetoffError(`it is packed by zip method ${compressionMethod}, not deflate; unpack the archive first`, {
      code: "unreadable_file",
    });
  }
  budget.checkMember(compressedSize, uncompressedSize);
  budget.spend(Math.max(compressedSize, uncompressedSize));
  const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(member, { minimal: true });
  const end = start + compressedSize;
  if (Math.max(compressedSize, uncompressedSize) > IN_MEMORY_BYTES)
    return unpackLarge(member, streamOf(archive, start, end));
  const packed = archive.slice(start, end);
  const bytes =
    compressionMethod === STORED ? packed : zlib.inflateRawSync(packed, { maxOutputLength: uncompressedSize + 1 });
  checkIntact(member, bytes.length, zlib.crc32(bytes));
  return bufferContent(bytes);
}

async function unpackLarge(member: yauzl.Entry, packed: Readable): Promise<Content> {
  const chunks =
    member.compressionMethod === STORED
      ? packed
      : pipeline(packed, zlib.createInflateRaw({ chunkSize: 2 ** 16 }), () => {});
  let checksum = 0;
  const content = await keepStream(chunks, (chunk, size) => {
    if (size > member.uncompressedSize) throw new Error("a member is larger than it says");
    checksum = zlib.crc32(chunk, checksum);
  });
  try {
    checkIntact(member, content.size, checksum);
  } catch (error) {
    content.release();
    throw error;
  }
  return content;
}

// yauzl checks no checksum, and one flipped bit can be another amount.
function checkIntact(member: yauzl.Entry, size: number, checksum: number): void {
  if (size !== member.uncompressedSize || checksum !== member.crc32) throw new Error("its checksum does not match");
}

class ContentReader extends yauzl.RandomAccessReader {
  constructor(private readonly content: Content) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    try {
      const count = this.content.slice(position, position + length).copy(buffer, offset);
      queueMicrotask(() => done(null, count));
    } catch (error) {
      queueMicrotask(() => done(error as Error));
    }
  }
}
