import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { SetoffError } from "../../domain/errors.js";

const DECLARED_ENCODING = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;
const DECLARATION_BYTES = 1024;
const SEQUENCE_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const STRAY_BYTES_MAX = 1000;

/** The encoding that the first bytes prove: by a byte-order mark, or by the zeros beside an ASCII character. */
export function markedEncoding(bytes: Buffer): string | null {
  if (bytes.length < 4) return null;
  const first = bytes.readUInt32BE(0);
  if (first >>> 8 === 0xefbbbf) return "utf-8";
  if (first === 0xfffe0000 || first === 0x3c000000) return "utf-32le";
  if (first === 0x0000feff || first === 0x0000003c) return "utf-32be";
  if (first >>> 16 === 0xfffe || (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0)) return "utf-16le";
  if (first >>> 16 === 0xfeff || (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0)) return "utf-16be";
  return null;
}

/** XML as text. Editors re-save files without touching the declaration, so the bytes are believed before it. */
export function decodeXml(bytes: Buffer): string {
  const marked = markedEncoding(bytes);
  if (marked !== null) return iconv.decode(bytes, marked);
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const declared = DECLARED_ENCODING.exec(bytes.toString("latin1", 0, DECLARATION_BYTES))?.[1];
  const mended = /^utf/i.test(declared ?? "utf-8") ? mendedUtf8(bytes) : null;
  if (mended !== null) return mended;
  // Windows-1252 is what files that claim Latin-1, or wrongly claim Unicode, turn out to be.
  if (declared === undefined || /^(?:utf|iso-8859-1$|latin-?1$|us-ascii$)/i.test(declared)) {
    return iconv.decode(bytes, "windows-1252");
  }
  if (!iconv.encodingExists(declared))
    throw new SetoffError(`the XML declares an unknown encoding, ${declared}`, { code: "invalid_document" });
  return iconv.decode(bytes, declared);
}

/** UTF-8 with a few Windows-1252 characters pasted in. Null for a legacy code page, where hardly any accent is UTF-8. */
function mendedUtf8(bytes: Buffer): string | null {
  const strays: number[] = [];
  let intact = 0;
  for (const match of bytes.toString("latin1").matchAll(SEQUENCE_OR_STRAY)) {
    if (match[0].length > 1) intact++;
    else if (strays.push(match.index) > STRAY_BYTES_MAX) return null;
  }
  if (strays.length > intact) return null;
  let [text, start] = ["", 0];
  for (const stray of strays) {
    text += bytes.toString("utf8", start, stray) + iconv.decode(bytes.subarray(stray, stray + 1), "windows-1252");
    start = stray + 1;
  }
  return text + bytes.toString("utf8", start);
}
