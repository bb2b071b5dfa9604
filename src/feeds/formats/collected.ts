import { optionName } from "../../domain/option-name.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import { type DebtObjection, noDebt } from "./invoice-document.js";
/** Ways of paying by which the seller has the money already, or will take it without the buyer doing anything. */
export type Collection = "cash" | "card" | "direct debit" | "RiBa";

export function collectedWarning(collection: Collection): string {
  return `payable by ${collection}, so it may be paid already (${optionName("exclude_collected")} leaves such invoices out)`;
}

export function collectedReason(collection: Collection): string {
  return `payable by ${collection}, which ${optionName("exclude_collected")} leaves out`;
}

/** For an invoice that is payable in one way as a whole. It adds the warning where the invoice is not left out. */
export function collectedVerdict(
  collection: Collection | undefined,
  amount: bigint,
  options: InvoiceOptions,
  warnings: string[],
): DebtObjection | null {
  if (collection === undefined) return null;
  if (options.excludeCollected) return noDebt(collectedReason(collection));
  if (amount !== 0n) warnings.push(collectedWarning(collection));
  return null;
}
