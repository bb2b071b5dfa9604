import { type Document, emptyDocument } from "../../domain/document.js";
import { messageOf } from "../../domain/errors.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { InputFile } from "../containers/input-file.js";
import { type Attachment, xmlAttachments } from "../containers/pdf.js";
import { readXml } from "./read-xml.js";

const STANDARD_NAME = /^(?:factur-x|zugferd-invoice|xrechnung)\.xml$/i;

/** Factur-X and ZUGFeRD: a PDF with the invoice attached as XML. The printed pages are never read. */
export async function readPdf(pdf: Buffer, { source, found }: InputFile, options: InvoiceOptions): Promise<Document[]> {
  const attachments = await xmlAttachments(pdf);
  // Beside the standard attachment, others are supporting papers, even if they are invoices themselves.
  const standard = attachments.filter(({ name }) => STANDARD_NAME.test(name));
  if (standard.length > 1 && standard.some(({ bytes }) => Buffer.compare(bytes, standard[0].bytes) !== 0)) {
    return [emptyDocument(source, "error", "the PDF has several different invoices attached")];
  }
  const chosen = standard.length > 0 ? standard.slice(0, 1) : attachments;
  if (chosen.length > 0) return chosen.flatMap((attachment) => readAttachment(attachment, source, options));
  // Among other files it is most often a copy of an XML invoice, but it may be the only record of a debt.
  return [
    emptyDocument(source, found ? "held" : "error", "the PDF has no XML invoice attached, and pages are not read"),
  ];
}

function readAttachment({ name, bytes }: Attachment, source: string, options: InvoiceOptions): Document[] {
  try {
    return readXml(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), source, options);
  } catch (error) {
    return [{ ...emptyDocument(source, "error", messageOf(error)), place: `attachment ${name.slice(0, 100)}` }];
  }
}
