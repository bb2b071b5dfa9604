import { optionName } from "../../../domain/option-name.js";
import type { DraftLayout } from "./draft-layout.js";
import type { FieldMatch } from "./fields.js";
import { hintsOf } from "./header-meaning.js";
import { isAgeBand } from "./outline.js";
import { CENT } from "./sample.js";

const TAX_SHARE_MAX = 0.3;
const BREAKDOWN_COLUMNS_MIN = 2;

/** With no open amount to go by, any other column of money may be one, or a payment, or a part of the total. */
export function checkUnusedAmounts(draft: DraftLayout): void {
  const lead = draft.best("amount") ?? draft.best("net") ?? draft.best("debit", "credit");
  if (draft.has("open", "local_open") || lead === undefined) return;
  const amounts = draft.cells(lead).numbers.map((value) => Math.abs(value ?? 0));
  checkAgeBands(draft, amounts);
  checkBreakdown(draft, amounts);
  for (const index of draft.unclaimed()) {
    const cells = draft.cells({ index });
    const hints = hintsOf(draft.headers[index]);
    const isShare = draft.headers[index].includes("%") && (hints.has("paid") || hints.has("open"));
    const isSharePaid =
      isShare && cells.distinct.some((text) => Number.parseFloat(text) !== (hints.has("paid") ? 0 : 100));
    if (isSharePaid) draft.refuseColumn({ index }, "gives a share, not an amount");
    if (!cells.isNumeric) continue;
    const values = cells.numbers.map((value) => Math.abs(value ?? 0));
    const equals = (row: number): boolean => Math.abs(values[row] - amounts[row]) < CENT;
    const isSame = values.every((_, row) => equals(row));
    const isEverMore = values.some((value, row) => value > amounts[row] + CENT);
    const isEmpty = !values.some(Boolean);
    // What has fallen due leaves out what has not, so it is no open amount, yet it shows that some may be paid.
    if (hints.has("fallen_due") && !isSame && !isEverMore) {
      const isPartPaid = values.some((value, row) => value > 0 && !equals(row));
      if (hints.has("harmless") ? cells.hasCents && isPartPaid : !isEmpty)
        draft.doubt({ index }, "holds only what has fallen due");
    }
    if (hints.has("harmless")) continue;
    const isKnown = draft.headed.some((claim) => claim.index === index) || /^amount\.(?:invoice|gross)/.test(lead.list);
    const isSide = draft.headed.some((claim) => claim.index === index && /^(?:debit|credit)$/.test(claim.field));
    // A customer's whole balance is not what is open of one invoice.
    if (hints.has("party") && isEverMore) continue;
    if (hints.has("open") && isEverMore)
      draft.refuseColumn({ index }, "is a balance that is more than some rows' amounts");
    else if (hints.has("open") && !isSame) draft.refuseColumn({ index }, "may hold what is still open", "open");
    else if (hints.has("paid") && !isEmpty) draft.refuseColumn({ index }, "may hold what is paid", "paid");
    else if (isEmpty || isSame || hints.has("local")) continue;
    else if (isSide) {
      if (!agreesInSign(draft, lead, index)) draft.doubt({ index }, "may turn amounts into credits");
    } else if (!isKnown && values.every((value, row) => isNear(value, amounts[row], hints.has("total")))) {
      const what = `may be the total, rather than ${draft.name(lead)}`;
      if (hints.has("total") || !draft.namesBothParties) draft.doubt({ index }, what, "amount");
      else draft.warnings.push(`the column ${draft.name({ index })} ${what}, and was ignored`);
    } else if (hints.has("component")) {
      if (lead.field === "net") draft.refuseColumn({ index }, `may be owed besides ${draft.name(lead)}`, "tax");
    } else if (!isEverMore) {
      // Only an open or a paid amount is ever the whole amount in one row and less in another.
      const isTelling = values.some((value, row) => value > 0 && equals(row));
      const isMoney = cells.hasCents || (cells.isStored && !draft.namesBothParties);
      const what = "may hold what is open or paid";
      if (isTelling || (isMoney && !draft.namesBothParties)) draft.doubt({ index }, what, "open", "paid");
      else if (isMoney) draft.warnings.push(`the column ${draft.name({ index })} ${what}, and was ignored`);
    } else if (cells.hasCents && !draft.namesBothParties) {
      draft.refuseColumn({ index }, "holds amounts of an unknown kind", "amount");
    }
  }
}

/** Whether a value is the amount with tax or, for a column that calls itself a total, with a discount. */
function isNear(value: number, amount: number, mayBeLess: boolean): boolean {
  return value <= amount * (1 + TAX_SHARE_MAX) && value >= amount * (mayBeLess ? 1 - TAX_SHARE_MAX : 1) - CENT;
}

/** Whether a debit or credit column only repeats a signed amount. */
function agreesInSign(draft: DraftLayout, lead: FieldMatch, index: number): boolean {
  const amounts = draft.cells(lead).numbers;
  const filled = draft.cells({ index }).numbers.flatMap((value, row) => (value ? [amounts[row] ?? 0] : []));
  const isCredit = draft.headed.some((claim) => claim.index === index && claim.field === "credit");
  return filled.every((amount) => amount < 0 === isCredit);
}

/** An ageing report spreads what is open over columns such as `31-60`, which must add up to the amount. */
function checkAgeBands(draft: DraftLayout, amounts: readonly number[]): void {
  const bands = draft
    .unclaimed()
    .filter((index) => isAgeBand(draft.headers[index]) && draft.cells({ index }).isNumeric);
  const ranges = bands.filter((index) => /\d/.test(draft.headers[index]));
  if (ranges.length === 0) return;
  const money = bands.filter(
    (index) =>
      ranges.includes(index) ||
      draft.cells({ index }).numbers.some((value, row) => Math.abs(Math.abs(value ?? 0) - amounts[row]) < CENT) ||
      draft.cells({ index }).hasCents,
  );
  const sumOf = (row: number): number =>
    money.reduce((sum, index) => sum + (draft.cells({ index }).numbers[row] ?? 0), 0);
  if (amounts.some((amount, row) => Math.abs(Math.abs(sumOf(row)) - amount) > CENT)) {
    draft.doubt({ index: ranges[0] }, "is one of the age bands, which do not add up to the amount");
  }
  for (const index of bands) draft.dismissed.add(index);
}

/** Unknown columns that add up to the amount may be age bands in other words. Then none of them is what is open. */
function checkBreakdown(draft: DraftLayout, amounts: readonly number[]): void {
  const values = (index: number): readonly (number | null)[] => draft.cells({ index }).numbers;
  const isPart = (index: number): boolean =>
    draft.cells({ index }).isNumeric &&
    !(["component", "open", "paid"] as const).some((hint) => hintsOf(draft.headers[index]).has(hint)) &&
    values(index).some(
      (value, row) => value && (draft.cells({ index }).hasCents || Math.abs(Math.abs(value) - amounts[row]) < CENT),
    );
  const parts = draft.unclaimed().filter(isPart);
  const sumOf = (row: number): number => parts.reduce((sum, index) => sum + (values(index)[row] ?? 0), 0);
  if (draft.isPlain || parts.length < BREAKDOWN_COLUMNS_MIN) return;
  if (amounts.some((amount, row) => Math.abs(Math.abs(sumOf(row)) - amount) > CENT)) return;
  const names = parts.map((index) => draft.name({ index })).join(", ");
  const advice = `if all are still owed, leave them out with ${optionName("ignore_columns")}; if not, ${draft.exportAdvice}`;
  draft.refuse(`the columns ${names} add up to the amount: ${advice}`);
}
