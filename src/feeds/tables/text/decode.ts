import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { StringDecoder } from "node:string_decoder";
import type Iconv from "iconv-lite";
import { UsageError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";

interface CharsetDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SAMPLE_BYTES = 512;

/** Decodes by the byte-order mark, else the declared encoding, else as UTF-8 if it is that, else as Windows-1252. */
export class TableDecoder {
  isGuessing = false;
  private decoder: CharsetDecoder | null;
  /** Bytes that may be the start of a character, kept until there is enough to judge them by. */
  private undecided: Buffer = Buffer.alloc(0);

  constructor(head: Buffer, declared: string | undefined) {
    const start = head.toString("hex", 0, 4);
    const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? declared ?? unmarkedUtf16(head);
    this.decoder = encoding === null ? null : decoderFor(encoding);
  }

  write(chunk: Buffer): string {
    if (this.decoder !== null) return this.decoder.write(chunk);
    const bytes = this.undecided.length === 0 ? chunk : Buffer.concat([this.undecided, chunk]);
    const end = startOfLastCharacter(bytes);
    const whole = bytes.subarray(0, end);
    this.undecided = bytes.subarray(end);
    return isAscii(whole) ? whole.toString("latin1") : this.decide(whole).write(bytes);
  }

  end(): string {
    if (this.decoder !== null) return this.decoder.end() ?? "";
    return this.undecided.length === 0 ? "" : this.decide(this.undecided).write(this.undecided);
  }

  private decide(sample: Buffer): CharsetDecoder {
    this.isGuessing = !isUtf8(sample);
    this.decoder = decoderFor(this.isGuessing ? "windows-1252" : "utf-8");
    return this.decoder;
  }
}

/** Where a last UTF-8 sequence would begin, or the end if the last byte is ASCII. */
function startOfLastCharacter(bytes: Buffer): number {
  for (let offset = bytes.length - 1; offset >= Math.max(0, bytes.length - 4) && bytes[offset] >= 0x80; offset--) {
    if (bytes[offset] >= 0xc0) return offset;
  }
  return bytes.length;
}

function decoderFor(encoding: string): CharsetDecoder {
  if (/^utf-?8$/i.test(encoding)) return new StringDecoder("utf8");
  // Loaded on demand: most tables are UTF-8, and its code pages take longer to load than a small table to read.
  const iconv: typeof Iconv = createRequire(import.meta.url)("iconv-lite");
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new UsageError(
    `${optionName("encoding")} ${JSON.stringify(encoding)} is not known; try utf-8, windows-1250 or macintosh`,
  );
}

/** In UTF-16, every other byte of Latin text is zero. */
function unmarkedUtf16(head: Buffer): string | null {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (const [offset, byte] of sample.entries()) if (byte === 0) zeros[offset % 2]++;
  if (zeros[1] > sample.length / 4 && zeros[0] < sample.length / 16) return "utf-16le";
  return zeros[0] > sample.length / 4 && zeros[1] < sample.length / 16 ? "utf-16be" : null;
}

const NOT_WESTERN =
  /[^\s -~à-ïñ-öø-üÀ-ÏÑ-ÖØ-ÜßœŒ€°ºª’‘“”–—«»®™·]|[À-ÿ]{3}|[a-z][À-Ü]|[A-Z][À-Ü][a-z]|[ÂÃ][^\w\s.,]|[a-z][‘“—«®™·][a-z]/;

/** Whether text decoded as Windows-1252 reads like a Western European language, as other code pages seldom do. */
export function looksWestern(text: string): boolean {
  return !NOT_WESTERN.test(text);
}
