import { type CentreLine, centreOf } from "../../domain/cover.js";
import { rateTexts } from "../../domain/rates.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { grouped } from "../format.js";
import { type Markup, markup } from "../markup.js";

export function centreSection({
  proposal: { currency: base, rates, financing, currencies },
  accounts,
}: Report): Markup | null {
  if (!rates || accounts.length === 0) return null;
  const { lines, rounding } = centreOf(accounts, rates);
  const figure = (
    title: string,
    kind: PrintedColumn<never>["kind"],
    amountOf: (line: CentreLine) => bigint,
  ): PrintedColumn<CentreLine | null> => ({
    title,
    kind,
    cell: (line) => line && amountOf(line) > 0n && grouped(amountOf(line), line.currency),
  });
  const columns: PrintedColumn<CentreLine | null>[] = [
    { title: "Currency", cell: (line) => line?.currency ?? "Rounding" },
    figure("Paid in", "number minor", ({ payIns }) => payIns),
    ...(financing > 0n ? [figure("Lent", "number minor", ({ loans }) => loans)] : []),
    figure("Paid out", "number minor", ({ payouts }) => payouts),
    figure("Buys", "number", ({ buys }) => buys),
    figure("Sells", "number", ({ buys }) => -buys),
    { title: `Value (${base})`, kind: "number", cell: (line) => grouped(line?.value ?? rounding, base) },
  ];
  const used = rateTexts(rates, [...currencies, ...lines.map(({ currency }) => currency)]);
  return markup`<p>What the centre must buy or sell so that each currency's books balance. With the rounding, the values sum to zero.</p>
${table("The centre's position", columns, [...lines, null])}
${used.length > 0 && markup`<p><small>${rates.date ? `The ECB's rates of ${rates.date}` : "Rates"}: ${used.join("; ")}.</small></p>`}`;
}
