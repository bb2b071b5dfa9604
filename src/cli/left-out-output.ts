import { LEFT_OUT_REASONS, type LeftOut } from "../domain/left-out.js";
import { displayAmount, formatAmount } from "../domain/money.js";
import { formatTable } from "./output.js";

export function leftOutJson(leftOut: readonly LeftOut[]): object[] {
  return leftOut.map((row) => ({ ...row, amount: formatAmount(row.amount, row.currency) }));
}

/** One paragraph, or none when nothing was left out. */
export function leftOutText(leftOut: readonly LeftOut[]): string[] {
  if (leftOut.length === 0) return [];
  const rows = leftOut.map(({ reason, invoices, amount, currency }) => [
    LEFT_OUT_REASONS[reason],
    invoices.toLocaleString("en"),
    displayAmount(amount, currency),
  ]);
  const isPending = leftOut.some(({ reason }) => reason === "held" || reason === "conflict");
  const advice = isPending ? "\nTo decide on what is held or in conflict: setoff documents list" : "";
  return [formatTable(["Left out of the run", "Invoices", "Amount"], rows) + advice];
}
