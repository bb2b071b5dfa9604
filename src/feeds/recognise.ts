import iconv from "iconv-lite";
import { tryBase64 } from "./containers/base64.js";
import { isGzip } from "./containers/gzip.js";
import { isPdf } from "./containers/pdf.js";
import { isSignedEnvelope } from "./containers/signed-envelope.js";
import { isZip } from "./containers/zip.js";
import { markedEncoding } from "./xml/decode-xml.js";

export const HEAD_BYTES = 4096;
// What macOS puts beside each file on other file systems and in zips, under the same extension.
const APPLE_DOUBLE = "\0\x05\x16\x07";

export type ContentKind = "xml" | "zip" | "gzip" | "pdf" | "signed" | "base64" | "html" | "file-metadata" | "other";

/** What a file is, by its first bytes. `other` may be a table. */
export function recognise(head: Buffer): ContentKind {
  if (isZip(head)) return "zip";
  if (isGzip(head)) return "gzip";
  if (isSignedEnvelope(head)) return "signed";
  if (isPdf(head)) return "pdf";
  if (head.toString("latin1", 0, 4) === APPLE_DOUBLE) return "file-metadata";
  const encoding = markedEncoding(head);
  const text = encoding === null ? head.toString("latin1") : iconv.decode(head, encoding);
  if (/^\s*<(?:!doctype )?html/i.test(text)) return "html";
  if (/^\s*<(?:[?!]|[A-Za-z_][\w.:-]*[\s/>])/.test(text)) return "xml";
  const decoded = tryBase64(head);
  return decoded !== null && recognise(decoded) !== "other" ? "base64" : "other";
}
