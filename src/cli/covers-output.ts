import { type Centre, centreOf, type NamedCover } from "../domain/cover.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import type { Answer } from "../domain/proposal.js";
import { formatTable } from "./output.js";

type Terms = Pick<Answer, "currency" | "netting" | "rates">;

const COMPANIES_SHOWN_MAX = 20;

/** Fields for a proposal's JSON: each company's position, and across currencies the centre's. */
export function coversJson({ currency, rates }: Terms, covers: readonly NamedCover[] | null): object {
  if (!covers) return {};
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const positions = covers.map(({ company, position, loan, payIn, transfer }) => ({
    company,
    net_position: money(position),
    loan: money(loan),
    pay_in: money(payIn),
    settlement_currency: transfer.currency,
    transfer: formatAmount(transfer.amount, transfer.currency),
  }));
  return { positions, ...(rates && { centre: centreJson(centreOf(covers, rates), currency) }) };
}

export function centreJson({ lines, rounding }: Centre, base: string): object {
  const currencies = lines.map(({ currency, payIns, loans, payouts, buys, value }) => {
    const money = (minor: bigint): string => formatAmount(minor, currency);
    const amounts = { pay_ins: money(payIns), loans: money(loans), payouts: money(payouts), buys: money(buys) };
    return { currency, ...amounts, value: formatAmount(value, base) };
  });
  return { currencies, rounding: formatAmount(rounding, base) };
}

/** The same as paragraphs, with the largest positions only. */
export function coversText({ currency, netting, rates }: Terms, covers: readonly NamedCover[] | null): string[] {
  if (!covers || covers.length === 0) return [];
  const size = ({ position }: NamedCover): bigint => (position < 0n ? -position : position);
  const largest = covers.toSorted((one, other) => Number(size(other) - size(one))).slice(0, COMPANIES_SHOWN_MAX);
  const rows = largest.map(({ company, position, loan, transfer }) => [
    company,
    displayAmount(position, currency),
    ...(netting ? [] : [ifAny(loan, currency)]),
    ifAny(-transfer.amount, transfer.currency),
    ifAny(transfer.amount, transfer.currency),
  ]);
  const more = covers.length - largest.length;
  const positions =
    formatTable(["Company", "Net position", ...(netting ? [] : ["Borrows"]), "Pays in", "Is paid"], rows) +
    (more > 0 ? `\nand ${more.toLocaleString("en")} more (--json lists all)` : "");
  const centre = rates ? [centreText(centreOf(covers, rates), currency)] : [];
  return [positions, ...centre].map((paragraph) => paragraph.replace(/^/gm, "  "));
}

export function centreText({ lines, rounding }: Centre, base: string): string {
  const rows = lines.map(({ currency, buys, value }) => [
    currency,
    ifAny(buys, currency),
    ifAny(-buys, currency),
    displayAmount(value, base),
  ]);
  return formatTable(
    ["The centre", "Buys", "Sells", "Value"],
    [...rows, ["rounding", "", "", displayAmount(rounding, base)]],
  );
}

function ifAny(amount: bigint, currency: string): string {
  return amount > 0n ? displayAmount(amount, currency) : "";
}
