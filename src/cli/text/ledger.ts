import { countText } from "./figures.js";
export function contentsText({ invoices, proposals, rows }: Record<"invoices" | "proposals" | "rows", number>): string {
  return `${countText(invoices, "invoice")} and ${countText(proposals, "proposal")} (${countText(rows, "row")} in all)`;
}
