import { type GridRow, isBlank, textOf } from "../grid.js";
import type { FieldMatch, InvoiceLayout } from "./fields.js";
import { isAmountField } from "./header-meaning.js";
import { shapeOf } from "./outline.js";

const IDENTIFYING_FIELDS = /^(?:id|debtor|creditor|counterparty)$|_name$/;

/** Some exports give an invoice's number, parties and dates only on its first line or instalment. */
export function filledDown(row: GridRow, previous: GridRow | null, layout: InvoiceLayout): GridRow {
  const { byField, claims, partColumns } = layout;
  if (previous === null || row.keys !== undefined || byField.id === undefined) return row;
  const isEmpty = ({ index }: FieldMatch): boolean => isBlank(row.cells[index]);
  const isNew = (claim: FieldMatch): boolean =>
    !isEmpty(claim) && textOf(row.cells[claim.index]) !== textOf(previous.cells[claim.index]);
  if (isNew(byField.id)) return row;
  const shared = claims.filter((claim) => !isAmountField(claim.field) && !partColumns.includes(claim));
  const identifying = shared.filter(
    ({ field, index }) => IDENTIFYING_FIELDS.test(field) && !isBlank(previous.cells[index]),
  );
  const isLine = partColumns.some((claim) => claim.field !== "line_amount" && !isEmpty(claim));
  // A subtotal for one due date would repeat the date above it.
  const isInstalment = byField.due_date !== undefined && isNew(byField.due_date) && identifying.every(isEmpty);
  if (!(isLine || isInstalment) || !identifying.some(isEmpty)) return row;
  if (shared.some((claim) => claim.field !== "due_date" && isNew(claim))) return row;
  const withoutParts = { ...layout, claims: claims.filter((claim) => !partColumns.includes(claim)) };
  if (shapeOf(row, withoutParts)?.kind === "total") return row;
  const hasAmount = claims.some((claim) => isAmountField(claim.field) && !isEmpty(claim));
  if (!isLine && !hasAmount) return row;
  const cells = [...row.cells];
  for (const claim of shared.filter(isEmpty)) cells[claim.index] = previous.cells[claim.index];
  return { ...row, cells };
}
