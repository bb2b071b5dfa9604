import type { InvoiceTableOptions } from "../../domain/table-options.js";
import { findHeader } from "./find-table.js";
import { InvoiceMatcher } from "./invoices/invoice-matcher.js";
import { bufferSource } from "./source.js";
import { type Candidate, textCandidates } from "./text/text-grids.js";

const TELLING_COLUMNS = 2;
const REGULAR_COLUMNS_MIN = 4;

/**
 * Whether a file that starts with these bytes (64 KiB will do) is meant as a text table of invoices. One with
 * regular columns and unknown headers is: reading it says which `map` it needs.
 */
export function looksLikeTable(head: Buffer, options: InvoiceTableOptions = {}): boolean {
  const matcher = new InvoiceMatcher(options);
  return textCandidates(bufferSource("", head), head, options.encoding).some((candidate) => {
    const layout = findHeader(candidate, matcher)?.layout;
    return layout !== undefined && (layout.found >= TELLING_COLUMNS || isRegular(candidate));
  });
}

function isRegular({ firstRows }: Candidate): boolean {
  const width = firstRows[firstRows.length >> 1].cells.length;
  const alike = firstRows.filter(({ cells }) => cells.length === width).length;
  return width >= REGULAR_COLUMNS_MIN && alike >= Math.max(2, 0.75 * firstRows.length);
}
