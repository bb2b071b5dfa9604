import { type Document, emptyDocument } from "../domain/document.js";
import { messageOf, SetoffError, UsageError } from "../domain/errors.js";
import type { ReadContext } from "../domain/read-options.js";
import { decodeBase64 } from "./containers/base64.js";
import { bufferContent, type Content, streamOf } from "./containers/content.js";
import { gunzip } from "./containers/gzip.js";
import type { InputFile } from "./containers/input-file.js";
import { signedContent } from "./containers/signed-envelope.js";
import { UnpackingBudget } from "./containers/unpacking-budget.js";
import { zipMembers } from "./containers/zip.js";
import { readPdf } from "./formats/factur-x.js";
import { readXml } from "./formats/read-xml.js";
import { DOCUMENT_BYTES_MAX, mebibytes, WRAPPING_DEPTH_MAX } from "./limits.js";
import { isMachineFault, MachineFault } from "./machine-fault.js";
import { isMeantAsTable, notAnInvoice, officeKind } from "./other-files.js";
import { HEAD_BYTES, recognise } from "./recognise.js";
import { readInvoiceTable } from "./tables/invoices/invoice-table.js";

interface Nesting {
  readonly depth: number;
  readonly budget: UnpackingBudget;
}

/** Everything in one file, unwrapped as deep as it goes. It throws only at a wrong flag or a fault of the machine. */
export async function* readInputFile(
  file: InputFile,
  options: ReadContext,
  outer?: Nesting,
): AsyncGenerator<Document[]> {
  let content: Content | undefined;
  let isEmpty = true;
  try {
    const depth = outer === undefined ? 0 : outer.depth + 1;
    if (depth > WRAPPING_DEPTH_MAX) {
      throw new SetoffError(`it is wrapped deeper than the limit of ${WRAPPING_DEPTH_MAX} archives or encodings`, {
        code: "limit_exceeded",
      });
    }
    content = await file.open();
    const budget = outer?.budget ?? new UnpackingBudget(content.size);
    for await (const documents of readContent(file, content, options, { depth, budget })) {
      isEmpty &&= documents.length === 0;
      yield documents;
    }
    if (isEmpty) yield [emptyDocument(file.source, "no-debt", "it holds no invoices")];
  } catch (error) {
    if (isMachineFault(error)) throw new MachineFault(file.source, error);
    // One sender's profile must not stop the files of the others.
    if (error instanceof MachineFault || (error instanceof UsageError && file.profile === undefined)) throw error;
    yield [emptyDocument(file.source, "error", messageOf(error))];
  } finally {
    content?.release();
  }
}

async function* readContent(
  file: InputFile,
  content: Content,
  options: ReadContext,
  nesting: Nesting,
): AsyncGenerator<Document[]> {
  const unwrap = (open: InputFile["open"]): AsyncGenerator<Document[]> =>
    readInputFile({ ...file, open }, options, nesting);
  const shape = recognise(content.slice(0, HEAD_BYTES));
  switch (shape) {
    case "xml":
      return yield readXml(whole(content), file.source, options);
    case "pdf":
      return yield await readPdf(whole(content), file, options);
    case "signed":
      return yield* unwrap(() => bufferContent(signedContent(whole(content))));
    case "base64":
      return yield* unwrap(() => bufferContent(decodeBase64(whole(content))));
    case "gzip":
      return yield* unwrap(() => gunzip(content, nesting.budget));
    case "zip":
      return yield* readZip(file, content, options, nesting);
    case "html":
      return yield [notAnInvoice(file, "a web page")];
    case "file-metadata":
      return yield [emptyDocument(file.source, "no-debt", "not an invoice: macOS file metadata")];
    case "other":
      if (content.size === 0) return yield [notAnInvoice(file, "an empty file")];
      if (isMeantAsTable(file, content, options)) return yield* readTable(file, content, options);
      return yield [notAnInvoice(file, "a file of a kind that setoff does not know")];
  }
}

async function* readZip(
  file: InputFile,
  content: Content,
  options: ReadContext,
  nesting: Nesting,
): AsyncGenerator<Document[]> {
  const office = await officeKind(content);
  if (office === "workbook") return yield* readTable(file, content, options);
  if (office === "other") return yield [notAnInvoice(file, "an office document other than an xlsx or ods workbook")];
  for await (const member of zipMembers(content, file.source, nesting.budget))
    yield* readInputFile(member, options, nesting);
}

function readTable({ source }: InputFile, content: Content, options: ReadContext): AsyncGenerator<Document[]> {
  return readInvoiceTable({ name: source, open: () => streamOf(content) }, options, options.onTable);
}

function whole(content: Content): Buffer {
  if (content.size > DOCUMENT_BYTES_MAX) {
    throw new SetoffError(`it is larger than the limit of ${mebibytes(DOCUMENT_BYTES_MAX)} for one e-invoice file`, {
      code: "limit_exceeded",
    });
  }
  return content.slice(0, content.size);
}
