import { tryBase64 } from "../containers/base64.js";
import type { XmlElement } from "../xml/element.js";

/** By root element, the paths of the elements that hold a document: as XML, as escaped text or in base64. */
const ENVELOPES = new Map<string, readonly string[]>([
  // Peppol's two routing envelopes.
  ["StandardBusinessDocument", ["", "BinaryContent", "TextContent"]],
  ["XHE", ["Payloads/Payload/PayloadContent"]],
  ["AttachedDocument", ["Attachment/ExternalReference/Description", "Attachment/EmbeddedDocumentBinaryObject"]],
  // Serbia's exchange system.
  ["DocumentEnvelope", ["DocumentBody"]],
  // SOAP.
  ["Envelope", ["Body"]],
  // Signatures that enclose what they sign.
  ["Signature", ["Object"]],
  ["AFIRMA", ["CONTENT"]],
]);
/** What an envelope keeps beside its documents. */
const PACKAGING =
  /^(?:StandardBusinessDocumentHeader|BinaryContent|TextContent|QualifyingProperties|Manifest|SignatureProperties)$/;

/** A printed copy of the invoice, which can be large. */
export const SKIPPED_IN_ENVELOPES = ["DocumentPdf"];

/** The XML documents in an envelope, parsed or still as bytes. Any other root has none. */
export function contentsOf(root: XmlElement): (XmlElement | Buffer)[] {
  const holders = (ENVELOPES.get(root.name) ?? []).flatMap((path) => (path === "" ? [root] : root.all(path)));
  return holders.flatMap(({ children, rawText }): (XmlElement | Buffer)[] => {
    if (children.length > 0) return children.filter(({ name }) => !PACKAGING.test(name));
    const bytes = tryBase64(Buffer.from(rawText)) ?? Buffer.from(rawText.trim());
    return /^(?:\xef\xbb\xbf)?\s*</.test(bytes.toString("latin1", 0, 100)) ? [bytes] : [];
  });
}
