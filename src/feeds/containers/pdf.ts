import { GuardedWorker } from "./guarded-worker.js";

const HEAP_MEBIBYTES_MAX = 256;

export interface Attachment {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const worker = new GuardedWorker<Attachment[]>(
  new URL("./pdf-worker.js", import.meta.url),
  "the PDF",
  HEAP_MEBIBYTES_MAX,
);

export function isPdf(head: Buffer): boolean {
  return /^(?:\xef\xbb\xbf)?\s*%PDF-/.test(head.toString("latin1", 0, 64));
}

/** A PDF's attached XML files. */
export function xmlAttachments(pdf: Buffer): Promise<Attachment[]> {
  return worker.read(pdf);
}
