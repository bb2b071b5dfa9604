import type { Document } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";

/** One XML vocabulary. */
export interface XmlFormat {
  /** The root elements that it reads. */
  readonly roots: readonly string[];
  /** Bulky elements that it never looks into. */
  readonly skipped: readonly string[];
  /** Throws a `SetoffError` when nothing in the file can be read. */
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[];
}
