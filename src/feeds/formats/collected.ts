import { optionName } from "../../domain/option-name.js";
/** Ways of paying by which the seller has the money already, or will take it without the buyer doing anything. */
export type Collection = "cash" | "card" | "direct debit" | "RiBa";

export function collectedWarning(collection: Collection): string {
  return `payable by ${collection}, so it may be paid already (${optionName("exclude_collected")} leaves such invoices out)`;
}

export function collectedReason(collection: Collection): string {
  return `payable by ${collection}, which ${optionName("exclude_collected")} leaves out`;
}
