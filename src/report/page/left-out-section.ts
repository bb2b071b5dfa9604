import { LEFT_OUT_REASONS, type LeftOut } from "../../domain/left-out.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { unbroken } from "../format.js";
import { type Markup, markup } from "../markup.js";

export function leftOutSection({ leftOut }: Report): Markup | null {
  if (leftOut.length === 0) return null;
  const columns: PrintedColumn<LeftOut>[] = [
    { title: "Why", cell: ({ reason }) => LEFT_OUT_REASONS[reason] },
    { title: "Invoices", kind: "number", cell: ({ invoices }) => invoices.toLocaleString("en") },
    { title: "Amount", kind: "number", cell: ({ amount, currency }) => unbroken(amount, currency) },
  ];
  return markup`<p>Debt that was not eligible when the run was made. It is in none of the other figures.</p>
${table("Left out of the run", columns, leftOut)}`;
}
