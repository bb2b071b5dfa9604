import { type Document, emptyDocument } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { parseXml } from "../xml/parse-xml.js";
import { CII } from "./cii.js";
import { FATTURAPA } from "./fatturapa.js";
import { SDI_MESSAGE } from "./sdi-message.js";
import { UBL } from "./ubl.js";

const FORMATS = [FATTURAPA, UBL, CII, SDI_MESSAGE];
const BY_ROOT = new Map(FORMATS.flatMap((format) => format.roots.map((root) => [root, format] as const)));
const SKIPPED = new Set(FORMATS.flatMap(({ skipped }) => skipped));
// What travels beside invoices: other Peppol documents, detached signatures, stylesheets and a PDF's metadata.
const COMPANIONS =
  /^(?:ApplicationResponse|Catalogue|DespatchAdvice|Order\w*|Reminder|Signature|XAdESSignatures|stylesheet|xmpmeta)$/;
/** National formats, some of which share a root element with UBL. */
const OTHER_FORMATS = [
  { name: "eSLOG 2.0 (Slovenia)", root: /^Invoice$/, child: "M_INVOIC" },
  { name: "eSLOG 1.6 (Slovenia)", root: /^IzdaniRacunEnostavni$/ },
  { name: "ebInterface (Austria)", root: /^Invoice$/, child: "Biller" },
  { name: "ISDOC (Czechia)", root: /^Invoice$/, child: "LocalCurrencyCode" },
  { name: "Facturae (Spain)", root: /^Facturae$/ },
  { name: "Finvoice (Finland)", root: /^Finvoice$/ },
  { name: "KSeF (Poland)", root: /^Faktura$/, child: "Naglowek" },
];

/** Reads XML by its root element. Another vocabulary might hold a debt, so it is an error rather than passed over. */
export function readXml(bytes: Buffer, source: string, options: InvoiceOptions): Document[] {
  const root = withoutEnvelope(parseXml(bytes, SKIPPED));
  const other = OTHER_FORMATS.find(({ root: name, child }) => name.test(root.name) && (!child || root.first(child)));
  if (other !== undefined) {
    return [
      emptyDocument(source, "error", `it is an invoice in ${other.name}, which is not read: ask for it as UBL or CII`),
    ];
  }
  const format = BY_ROOT.get(root.name);
  if (format !== undefined) return format.read(root, source, options);
  if (COMPANIONS.test(root.name)) return [emptyDocument(source, "no-debt", `not an invoice: XML of type ${root.name}`)];
  return [
    emptyDocument(source, "error", `XML with the root element ${root.name.slice(0, 100)} is not FatturaPA, UBL or CII`),
  ];
}

/** Peppol access points deliver a document inside a routing envelope. */
function withoutEnvelope(root: XmlElement): XmlElement {
  if (root.name !== "StandardBusinessDocument") return root;
  return root.children.find(({ name }) => name !== "StandardBusinessDocumentHeader") ?? root;
}
