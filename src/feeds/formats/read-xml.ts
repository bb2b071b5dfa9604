import { type Document, emptyDocument } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import { WRAPPING_DEPTH_MAX } from "../limits.js";
import type { XmlElement } from "../xml/element.js";
import { parseXml } from "../xml/parse-xml.js";
import { CII } from "./cii.js";
import { contentsOf, SKIPPED_IN_ENVELOPES } from "./envelopes.js";
import { FACTURAE } from "./facturae.js";
import { FATTURAPA } from "./fatturapa.js";
import { KSEF } from "./ksef.js";
import { SDI_MESSAGE } from "./sdi-message.js";
import { FRENCH_STATUS, PEPPOL_RESPONSE } from "./status-message.js";
import { UBL } from "./ubl.js";

const FORMATS = [FATTURAPA, UBL, CII, KSEF, FACTURAE, SDI_MESSAGE, PEPPOL_RESPONSE, FRENCH_STATUS];
const BY_ROOT = new Map(FORMATS.flatMap((format) => format.roots.map((root) => [root, format] as const)));
const SKIPPED = new Set([...FORMATS.flatMap(({ skipped }) => skipped), ...SKIPPED_IN_ENVELOPES]);
// What travels beside invoices: other Peppol documents, KSeF's receipts, signatures, stylesheets, a PDF's metadata.
const COMPANIONS =
  /^(?:Catalogue|DespatchAdvice|Order\w*|Potwierdzenie|Reminder|Signature|XAdESSignatures|stylesheet|xmpmeta)$/;
/** National formats, some of which share a root element with UBL. */
const OTHER_FORMATS = [
  { name: "eSLOG 2.0 (Slovenia)", root: /^Invoice$/, child: "M_INVOIC" },
  { name: "eSLOG 1.6 (Slovenia)", root: /^IzdaniRacunEnostavni$/ },
  { name: "ebInterface (Austria)", root: /^Invoice$/, child: "Biller" },
  { name: "ISDOC (Czechia)", root: /^Invoice$/, child: "LocalCurrencyCode" },
  { name: "Finvoice (Finland)", root: /^Finvoice$/ },
];

/** Reads XML by its root element. Another vocabulary might hold a debt, so it is an error rather than passed over. */
export function readXml(bytes: Buffer, source: string, options: InvoiceOptions): Document[] {
  return readElement(parseXml(bytes, skippedIn), source, options, 0);
}

function readElement(root: XmlElement, source: string, options: InvoiceOptions, depth: number): Document[] {
  const contents = depth < WRAPPING_DEPTH_MAX ? contentsOf(root) : [];
  if (contents.length > 0) {
    return contents.flatMap((content) =>
      readElement(Buffer.isBuffer(content) ? parseXml(content, skippedIn) : content, source, options, depth + 1),
    );
  }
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
    emptyDocument(
      source,
      "error",
      `XML with the root element ${root.name.slice(0, 100)} is not FatturaPA, UBL, CII, KSeF or Facturae`,
    ),
  ];
}

function skippedIn(text: string): ReadonlySet<string> {
  const needed = FORMATS.flatMap(({ needed }) => (needed?.sign.test(text) ? needed.element : []));
  return needed.length === 0 ? SKIPPED : new Set([...SKIPPED].filter((name) => !needed.includes(name)));
}
