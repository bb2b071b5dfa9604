import { sumOf, type Transfer, transfersOfKind } from "../../domain/account.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { alignedShare, grouped } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { statementLink } from "./statement-link.js";

const BORROWERS_SHOWN_MAX = 10;

export function borrowersSection({ proposal: { currency, financing, payIn }, accounts }: Report): Markup | null {
  const loans = transfersOfKind("loan", accounts, currency);
  if (loans.length === 0) return null;
  const largest = loans.slice(0, BORROWERS_SHOWN_MAX);
  const shareOf = (amount: bigint): string => alignedShare(Number(amount) / Number(financing));
  const bar = ({ amount }: Transfer): Markup =>
    markup`<span class="bar" style="width:${Number((100n * amount) / largest[0].amount)}%"></span>`;
  const columns: PrintedColumn<Transfer>[] = [
    { title: "Company", cell: ({ account }) => statementLink(account.company) },
    { title: "Pays", kind: "number minor", cell: ({ account }) => grouped(account.pays, currency) },
    { title: "Collects", kind: "number minor", cell: ({ account }) => grouped(account.collects, currency) },
    { title: `Loan (${currency})`, kind: "number", cell: ({ amount }) => markup`<b>${grouped(amount, currency)}</b>` },
    { title: "Share", kind: "number", cell: ({ amount }) => shareOf(amount) },
    { title: "Relative size", kind: "minor", cell: bar },
  ];
  const concentration = `The ${largest.length} largest of ${loans.length.toLocaleString("en")} loans make up ${shareOf(sumOf(largest))} of the financing. `;
  return markup`<p>${loans.length > largest.length && concentration}A company borrows what it pays beyond what it collects${payIn > 0n && " and pays in"}.</p>
${table("Largest borrowers", columns, largest)}`;
}
