import { type Document, emptyDocument } from "../domain/document.js";
import { messageOf, SetoffError, UsageError } from "../domain/errors.js";
import type { ReadContext } from "../domain/read-options.js";
import { decodeBase64 } from "./containers/base64.js";
import { bufferContent, type Content } from "./containers/content.js";
import { gunzip } from "./containers/gzip.js";
import type { InputFile } from "./containers/input-file.js";
import { signedContent } from "./containers/signed-envelope.js";
import { UnpackingBudget } from "./containers/unpacking-budget.js";
import { zipEntries } from "./containers/zip.js";
import { readPdf } from "./formats/factur-x.js";
import { readXml } from "./formats/read-xml.js";
import { DOCUMENT_BYTES_MAX, mebibytes, WRAPPING_DEPTH_MAX } from "./limits.js";
import { notAnInvoice, officeKind, readOther, readTableEntry } from "./read-table-entry.js";
import { HEAD_BYTES, recognise } from "./recognise.js";

const SYSTEM_REASONS = new Map([
  ["ENOENT", "no such file or folder"],
  ["EACCES", "permission to read it is denied"],
]);

interface Nesting {
  readonly depth: number;
  readonly budget: UnpackingBudget;
}

/** Everything in one entry, unwrapped as deep as it goes. It gives at least one document, and throws only at a wrong flag. */
export async function* readEntry(entry: InputFile, options: ReadContext, outer?: Nesting): AsyncGenerator<Document[]> {
  let content: Content | undefined;
  let isEmpty = true;
  try {
    const depth = outer === undefined ? 0 : outer.depth + 1;
    if (depth > WRAPPING_DEPTH_MAX) {
      throw new SetoffError(`it is wrapped deeper than the limit of ${WRAPPING_DEPTH_MAX} archives or encodings`);
    }
    content = await entry.open();
    const budget = outer?.budget ?? new UnpackingBudget(content.size);
    for await (const documents of readContent(entry, content, options, { depth, budget })) {
      isEmpty &&= documents.length === 0;
      yield documents;
    }
    if (isEmpty) yield [emptyDocument(entry.source, "no-debt", "it holds no invoices")];
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const reason = SYSTEM_REASONS.get((error as NodeJS.ErrnoException).code ?? "") ?? messageOf(error);
    yield [emptyDocument(entry.source, "error", reason)];
  } finally {
    content?.release();
  }
}

async function* readContent(
  entry: InputFile,
  content: Content,
  options: ReadContext,
  nesting: Nesting,
): AsyncGenerator<Document[]> {
  const unwrap = (open: InputFile["open"]): AsyncGenerator<Document[]> =>
    readEntry({ ...entry, open }, options, nesting);
  const shape = recognise(content.slice(0, HEAD_BYTES));
  switch (shape) {
    case "xml":
      return yield readXml(whole(content), entry.source, options);
    case "pdf":
      return yield await readPdf(whole(content), entry, options);
    case "signed":
      return yield* unwrap(() => bufferContent(signedContent(whole(content))));
    case "base64":
      return yield* unwrap(() => bufferContent(decodeBase64(whole(content))));
    case "gzip":
      return yield* unwrap(() => gunzip(content, nesting.budget));
    case "zip":
      return yield* readZip(entry, content, options, nesting);
    case "html":
      return yield [notAnInvoice(entry, "a web page")];
    case "file-metadata":
      return yield [emptyDocument(entry.source, "no-debt", "not an invoice: macOS file metadata")];
    case "other":
      return yield* readOther(entry, content, options);
  }
}

async function* readZip(
  entry: InputFile,
  content: Content,
  options: ReadContext,
  nesting: Nesting,
): AsyncGenerator<Document[]> {
  const office = await officeKind(content);
  if (office === "workbook") return yield* readTableEntry(entry, content, options);
  if (office === "other") return yield [notAnInvoice(entry, "an office document other than .xlsx")];
  for await (const member of zipEntries(content, entry.source, nesting.budget))
    yield* readEntry(member, options, nesting);
}

function whole(content: Content): Buffer {
  if (content.size > DOCUMENT_BYTES_MAX) {
    throw new SetoffError(`it is larger than the limit of ${mebibytes(DOCUMENT_BYTES_MAX)} for one e-invoice file`);
  }
  return content.slice(0, content.size);
}
