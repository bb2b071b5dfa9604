import type { Document } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";

/** One XML vocabulary. */
export interface XmlFormat {
  /** The root elements that it reads. */
  readonly roots: readonly string[];
  /** Bulky elements that it never looks into. */
  readonly skipped: readonly string[];
  /** One of those that it does need in a file whose text shows a sign. */
  readonly needed?: { readonly element: string; readonly sign: RegExp };
  /** Throws a `SetoffError` when nothing in the file can be read. */
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[];
}
