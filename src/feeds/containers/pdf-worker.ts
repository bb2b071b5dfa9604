import { parentPort } from "node:worker_threads";
import {
  decodePDFRawStream,
  PDFArray,
  PDFContext,
  PDFDict,
  PDFDocument,
  PDFHexString,
  PDFName,
  type PDFObject,
  PDFRawStream,
  PDFString,
} from "@cantoo/pdf-lib";
import { assert, messageOf } from "../../domain/errors.js";
import { DOCUMENT_BYTES_MAX, mebibytes } from "../limits.js";
import type { WorkerReply } from "./guarded-worker.js";
import type { Attachment } from "./pdf.js";

interface PdfStreamDecoder {
  readonly buffer: Uint8Array;
  ensureBuffer(bytes: number): Uint8Array;
}

let unpackedBytes = 0;

/** pdf-lib unpacks streams without limit. All its decoders grow through one method, which is metered here. */
function meterDecoders(): void {
  const sample = PDFRawStream.of(PDFContext.create().obj({ Filter: "ASCIIHexDecode" }), new Uint8Array());
  const base: PdfStreamDecoder = Object.getPrototypeOf(Object.getPrototypeOf(decodePDFRawStream(sample)));
  assert(Object.hasOwn(base, "ensureBuffer"), "pdf-lib's decoders grow through ensureBuffer");
  const { ensureBuffer } = base;
  base.ensureBuffer = function (this: PdfStreamDecoder, bytes: number): Uint8Array {
    const before = this.buffer.length;
    if (bytes <= before) return this.buffer;
    if (unpackedBytes + bytes - before > DOCUMENT_BYTES_MAX) {
      unpackedBytes = Number.POSITIVE_INFINITY;
      throw new RangeError("too large");
    }
    const buffer = ensureBuffer.call(this, bytes);
    unpackedBytes += buffer.length - before;
    return buffer;
  };
}

/** Writers list attachments in several places, but each has a file specification, so those are searched for. */
function findAttachments(context: PDFContext): Attachment[] {
  const found = new Map<PDFRawStream, string>();
  const waiting = context.enumerateIndirectObjects().map(([, object]) => object);
  for (const object of waiting) {
    if (object instanceof PDFArray) for (const item of object.asArray()) waiting.push(item);
    if (!(object instanceof PDFDict)) continue;
    for (const value of object.values()) waiting.push(value);
    const files = object.lookup(PDFName.of("EF"));
    const stream = files instanceof PDFDict ? fileEntry(files) : undefined;
    const label = fileEntry(object);
    const name = label instanceof PDFString || label instanceof PDFHexString ? label.decodeText() : "";
    if (stream instanceof PDFRawStream && /\.xml$/i.test(name)) found.set(stream, name);
  }
  return [...found].map(([stream, name]) => ({ name, bytes: decodePDFRawStream(stream).decode() }));
}

function fileEntry(dictionary: PDFDict): PDFObject | undefined {
  return dictionary.lookup(PDFName.of("UF")) ?? dictionary.lookup(PDFName.of("F"));
}

async function readPdf(bytes: Uint8Array): Promise<WorkerReply<Attachment[]>> {
  unpackedBytes = 0;
  // The empty password opens a PDF that is encrypted only to restrict printing or editing.
  const reply = await PDFDocument.load(bytes, {
    password: "",
    updateMetadata: false,
    parseSpeed: Number.POSITIVE_INFINITY,
  })
    .then(({ context }) => ({ result: findAttachments(context) }))
    .catch((error) => ({ failure: `the PDF is damaged or locked (${messageOf(error).slice(0, 200)})` }));
  // pdf-lib swallows some errors, so the meter is asked rather than the outcome.
  if (Number.isFinite(unpackedBytes)) return reply;
  return { failure: `the PDF unpacks to more than the limit of ${mebibytes(DOCUMENT_BYTES_MAX)}` };
}

meterDecoders();
// pdf-lib reports every flaw it works around, which would end up among the command's own messages.
console.warn = () => {};
parentPort?.on("message", async (bytes: Uint8Array) => parentPort?.postMessage(await readPdf(bytes)));
