import { isOfficialId } from "../../../domain/company-id.js";
import { isCurrency } from "../../../domain/currency.js";
import { quoted } from "../grid.js";
import { MARKS } from "../values/amount.js";
import { currencyOfName, currencySign, HOMONYMS } from "../values/currency-sign.js";
import { readDate } from "../values/date.js";
import { isConnective, wordKeys } from "../vocabulary/vocabulary.js";
import type { DraftLayout } from "./draft-layout.js";
import type { Field, FieldMatch, Role, WordField } from "./fields.js";
import { hintsOf, isAmountField, meaningOfHeader, NO_NOUN_RANK, roleOfHeader } from "./header-meaning.js";
import { DISTINCT_VALUES_MAX, type SampledColumn } from "./sample.js";
import { ANSWERS, alarms, markOf, sideWord, statusWord, typeOrCode, typeWord, WordReader } from "./words.js";

/** Shorter words, such as `NC` or `OD`, may be anything under an unknown header. */
const TELLING_CHARACTERS_MIN = 4;
const FLAG_OF_AMOUNT: Partial<Record<Field, Field>> = { paid: "is_paid", open: "is_open", credit: "is_credit" };
const AMOUNT_OF_FLAG: Partial<Record<Field, Field>> = { is_paid: "paid", is_open: "open" };

/** Corrects headers that have two uses, such as `Paid`, which may head an amount, a yes or no, or a date. */
export function confirmHeaders(draft: DraftLayout): void {
  const words = new WordReader(draft.options);
  for (const claim of draft.claims) {
    const cells = draft.cells(claim);
    if (claim.isMapped || claim.rank < 0) continue;
    const isWeak = claim.list === "status.weak" || claim.list === "type.weak" || claim.field === "side";
    if (claim.field === "payment_date" && !cells.texts.includes("")) {
      confirmPaymentDate(draft, claim);
      continue;
    }
    const isKnown = (text: string): boolean => words.wordOf(claim.field as WordField, text, true) !== null;
    const field = isWeak && !cells.distinct.some(isKnown) ? null : fieldByCells(claim, cells);
    if (field === null) draft.release([claim]);
    else if (field === "counterparty_tax_id") draft.change(claim, { field, rank: NO_NOUN_RANK });
    else if (field !== claim.field) draft.change(claim, { field, list: "cells" });
  }
}

/** A date of payment in every row may mean that all is paid. It does not where another column says otherwise. */
function isPlanned(draft: DraftLayout, { texts }: SampledColumn): boolean {
  if (draft.options.asIssued) return false;
  const isDueDate = (due: FieldMatch): boolean => draft.cells(due).texts.every((text, row) => text === texts[row]);
  return !texts.includes("") && (draft.has("status", "is_paid", "is_open") || draft.all("due_date").some(isDueDate));
}

/** Of a column that is filled in every row. */
function confirmPaymentDate(draft: DraftLayout, claim: FieldMatch): void {
  if (!draft.has("due_date")) {
    draft.change(claim, { field: "due_date", list: "due_date.other" });
    draft.warnings.push(`${draft.name(claim)} is filled in every row, and was taken as the due date`);
  } else if (isPlanned(draft, draft.cells(claim))) draft.dismiss([claim]);
}

function fieldByCells({ field, list }: FieldMatch, cells: SampledColumn): Field | null {
  const isAnswers = cells.all((text) => ANSWERS.get(text) !== undefined) && cells.distinct.some((text) => text !== "0");
  const isWords = !cells.isNumeric && cells.most((text) => ANSWERS.get(text) !== undefined || statusWord(text));
  // Without its accent, the French `Payée` is the English `Payee`.
  if (field === "creditor" && isAnswers && !cells.isNumeric && cells.all((text) => text.length > 1)) return "is_paid";
  const flag = FLAG_OF_AMOUNT[field];
  if (flag !== undefined && ((isAnswers && !cells.hasCents && field !== "open") || isWords)) return flag;
  if ((field === "paid" || field === "is_paid") && holdsDates(cells)) return "paid_on";
  if (field.startsWith("is_") && cells.isNumeric && !isAnswers) return AMOUNT_OF_FLAG[field] ?? null;
  if (list === "due_date.bare" && cells.hasCents && !cells.most(isDate)) return "open";
  if (field === "tax" && cells.most((text) => /^[A-Z]{2}[ \w.]{8,}$|^\d{11}$/.test(text))) return "counterparty_tax_id";
  if (field === "currency" && cells.most(isDate)) return null;
  if (field === "type" && cells.all((text) => MARKS.get(text) && text.length === 1)) return null;
  if (list === "instalment.weak" && !(cells.all(isOrdinal) && cells.distinct.some(isFirst))) return null;
  const isSecondary = isAmountField(field) && field !== "amount" && field !== "open" && field !== "paid";
  return isSecondary && cells.distinct.length > 0 && !cells.isNumeric ? null : field;
}

const isDate = (text: string): boolean =>
  /\d\D+\w+\D+\d/.test(text) && !!(readDate(text, "dmy") ?? readDate(text, "mdy"));
const holdsDates = (cells: SampledColumn): boolean =>
  !cells.isNumeric && (cells.holdsStoredDates || cells.most(isDate));
const isOrdinal = (text: string): boolean => /^\d{1,2}(?: ?\/ ?\d+)?$/.test(text);
const isFirst = (text: string): boolean => Number.parseInt(text, 10) === 1;

function namesCurrency(text: string): boolean {
  if (isCurrency(text.toUpperCase()) || /^(?:\p{Sc}|kr\.?|zł|Kč)$/u.test(text)) return true;
  return /^\p{L}[\p{L} ().-]{2,40}$/u.test(text) && currencyOfName(text) !== null;
}

function holdsCurrencies(cells: SampledColumn): boolean {
  return (
    !cells.isNumeric && cells.most(namesCurrency) && !cells.all((text) => HOMONYMS.get(text) || !namesCurrency(text))
  );
}

/** Uses the unknown columns whose cells are plainly currencies, types, statuses, sides or marks. */
export function claimByCells(draft: DraftLayout): void {
  const add = (field: Field, index: number): void => {
    const rank = field.endsWith("_tax_id") ? NO_NOUN_RANK : Number.MAX_SAFE_INTEGER;
    draft.claims.push({ field, index, rank, sign: null, list: "cells" });
  };
  for (const notes of draft.all("notes")) {
    if (draft.cells(notes).all((text) => isTelling(text) && statusWord(text))) add("status", notes.index);
    else warnOfAlarm(draft, notes.index);
  }
  draft.dismiss(draft.all("notes"));
  for (const index of draft.unclaimed()) {
    const field = draft.cells({ index }).distinct.length === 0 ? null : fieldOfUnknown(draft, index);
    if (field !== null) add(field, index);
  }
}

function fieldOfUnknown(draft: DraftLayout, index: number): Field | null {
  const cells = draft.cells({ index });
  const hints = hintsOf(draft.headers[index]);
  const hasOpen = draft.has("open", "paid");
  if (holdsCurrencies(cells)) return hints.has("local") && draft.has("currency") ? null : "currency";
  // Dates under a header such as `Cancelled on`.
  const isEvent = hints.has("void") || (hints.has("paid") && !hasOpen);
  if (isEvent && holdsDates(cells)) {
    if (isDateOfPayment(draft.headers[index])) return "paid_on";
    const isOther = cells.texts.includes("") ? false : hints.has("planned") || isPlanned(draft, cells);
    if (!isOther) return "payment_date";
  }
  const role = roleOfTaxIds(draft, index);
  if (role !== null) return `${role}_tax_id`;
  if (hints.has("harmless") || hints.has("party")) return null;
  if (cells.all(markOf) && cells.distinct.some((text) => markOf(text) === "credit")) {
    if (draft.has("mark")) return null;
    if (cells.all((text) => /^\p{L}{2}/u.test(text))) return "mark";
    if (cells.distinct.length === 2 || !draft.isPlain) draft.doubt({ index }, "may mark debits and credits", "mark");
    return null;
  }
  const flag = hints.has("void") ? "is_void" : hints.has("paid") ? "is_paid" : hints.has("open") && "is_open";
  if (flag && cells.all((text) => ANSWERS.get(text) !== undefined)) {
    const isAllOpen = cells.all((text) => ANSWERS.get(text) === (flag === "is_open"));
    if (!isAllOpen) draft.doubt({ index }, "may say which rows are still owed", flag);
    return null;
  }
  const field = cells.isNumeric ? null : fieldOfWords(draft, index);
  if (field !== null) return field;
  const named = (["status", "type"] as const).find((each) => hints.has(each) && !hints.has("component"));
  if (named === undefined || draft.has(named) || cells.hasCents) return null;
  if (hints.has("paper") || hints.has("paid")) return named;
  draft.warnings.push(`the column ${draft.name({ index })} may be a ${named} in unknown words, and was ignored`);
  return null;
}

/** Such as `SettledDate` or `Date cleared`, but not `Settlement date`, which may lie ahead. */
function isDateOfPayment(header: string): boolean {
  const rest = wordKeys(header).filter(
    (word) => !isConnective(word) && meaningOfHeader(word)?.list !== "issue_date.bare",
  );
  return statusWord(rest.join(" "))?.meaning === "paid";
}

/** Whose VAT numbers a column with an unknown header holds, if it plainly holds some and the party has no others. */
function roleOfTaxIds(draft: DraftLayout, index: number): Role | null {
  const cells = draft.cells({ index });
  if (draft.isPlain || !cells.most(isOfficialId)) return null;
  const named = roleOfHeader(draft.headers[index]);
  // One number in every row, under no party's name, may be the exporter's own.
  const role = named ?? (cells.distinct.length > 1 && draft.exporter !== undefined ? "counterparty" : null);
  return role === null || draft.has(`${role}_tax_id`, "counterparty_tax_id") ? null : role;
}

function fieldOfWords(draft: DraftLayout, index: number): Field | null {
  const cells = draft.cells({ index });
  if (cells.most(sideWord) && cells.distinct.some((text) => !typeWord(text)?.meaning)) {
    return draft.namesBothParties || draft.has("side") ? null : "side";
  }
  const isCoded = (meaning: string): boolean => cells.distinct.some((text) => typeOrCode(text) === meaning);
  if (cells.all(typeOrCode) && isCoded("invoice") && isCoded("credit")) return "type";
  if (cells.most((text) => typeWord(text)?.meaning) && cells.distinct.some(isTelling)) return "type";
  if (cells.most(statusWord) && cells.distinct.some(isTelling)) return "status";
  // One credit note among unknown words makes it a column of types, unless it is free text.
  const field = alarms(alarmOf(cells) ?? "");
  if (field !== null && cells.distinct.length < DISTINCT_VALUES_MAX && !draft.has(field)) return field;
  warnOfAlarm(draft, index);
  return null;
}

function isTelling(text: string): boolean {
  return text.length >= TELLING_CHARACTERS_MIN || /^td\d\d$/i.test(text);
}

function alarmOf(cells: SampledColumn): string | undefined {
  return cells.distinct.find((text) => isTelling(text) && !/\d/.test(text) && alarms(text) !== null);
}

function warnOfAlarm(draft: DraftLayout, index: number): void {
  const text = alarmOf(draft.cells({ index }));
  if (text === undefined || draft.has(alarms(text) ?? "notes")) return;
  draft.warnings.push(`the column ${draft.name({ index })} says ${quoted(text)} in some row, and was ignored`);
}

/** Keeps one currency column. Another that disagrees with it may be the one that the amounts are in. */
export function chooseCurrencyColumn(draft: DraftLayout): void {
  const [best] = draft.all("currency");
  if (best === undefined) return;
  const codes = (claim: FieldMatch): (string | null)[] =>
    draft.cells(claim).texts.map((text) => (text === "" ? null : (currencySign(text) ?? currencyOfName(text))));
  const isSure = best.rank < 0 || draft.all("amount", "open").some(({ basis }) => basis === "document");
  const others = draft.choose("currency", !isSure);
  draft.dismiss(others);
  const chosen = others.length === 0 || isSure ? [] : codes(best);
  const rival = others.find((other) =>
    codes(other).some((code, row) => code && row < chosen.length && code !== chosen[row]),
  );
  if (rival !== undefined) draft.refuseColumn(rival, `has other currencies than ${draft.name(best)}`, "currency");
}
