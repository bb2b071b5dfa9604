import { isCurrency } from "../../domain/currency.js";
import { messageOf, SetoffError } from "../../domain/errors.js";
import { parseAmount } from "../../domain/money.js";
import type { XmlElement } from "./element.js";

// xs:date with its optional zone, the time that some writers add, or UN/EDIFACT's formats 102 to 205.
const DATE = /^(\d{4})(?:-(\d\d)-(\d\d)(?:$|[TZ+-]| \d)|(\d\d)(\d\d)(?:$|\d{4}))/;
const DAY_MILLISECONDS = 86_400_000;

export function currencyAt(parent: XmlElement, path: string): string {
  const code = parent.requiredText(path).toUpperCase();
  if (!isCurrency(code))
    throw new SetoffError(`${path} ${JSON.stringify(code)} is not an ISO 4217 currency code`, {
      code: "invalid_document",
    });
  return code;
}

/** The element's amount in minor units; null when the element is missing or blank. */
export function amountOf(element: XmlElement | undefined, currency: string): bigint | null {
  const text = element?.text() ?? null;
  if (element === undefined || text === null) return null;
  const printedCurrency = element.attribute("currencyID")?.toUpperCase() ?? currency;
  if (printedCurrency !== currency) {
    throw new SetoffError(`${element.name} is in ${printedCurrency}, but the document is in ${currency}`, {
      code: "invalid_document",
    });
  }
  try {
    return parseAmount(text, currency);
  } catch (error) {
    throw new SetoffError(`${element.name}: ${messageOf(error)}`, { code: "invalid_document" });
  }
}

export function requiredAmount(parent: XmlElement, path: string, currency: string): bigint {
  const amount = amountOf(parent.required(path), currency);
  if (amount === null) throw new SetoffError(`${path} is empty`, { code: "invalid_document" });
  return amount;
}

/** The sum of the amounts at the path; null when there is none. */
export function sumAt(parent: XmlElement, path: string, currency: string): bigint | null {
  const amounts = parent.all(path).flatMap((element) => amountOf(element, currency) ?? []);
  return amounts.length === 0 ? null : amounts.reduce((sum, amount) => sum + amount);
}

/** The calendar day as printed; null when the text is no real date. */
export function parseDate(text: string | null): string | null {
  const match = DATE.exec(text ?? "");
  if (match === null) return null;
  const date = `${match[1]}-${match[2] ?? match[4]}-${match[3] ?? match[5]}`;
  return match[1] !== "0000" && addDays(date, 0) === date ? date : null;
}

export function requiredDate(parent: XmlElement, path: string): string {
  const text = parent.requiredText(path);
  const date = parseDate(text);
  if (date === null)
    throw new SetoffError(`${path}: ${JSON.stringify(text)} is not a date in the format's spelling`, {
      code: "invalid_document",
    });
  return date;
}

export function addDays(date: string, days: number): string | null {
  const time = Date.parse(date) + days * DAY_MILLISECONDS;
  return Number.isNaN(time) ? null : new Date(time).toISOString().slice(0, 10);
}

/** The earliest of the printed due dates. One that is no date changes no debt, so it only earns a warning. */
export function firstDueDate(printed: readonly (string | null)[], warnings: string[]): string | null {
  let first: string | null = null;
  for (const text of printed) {
    const date = parseDate(text);
    if (date === null && text !== null) warnings.push(`the due date ${JSON.stringify(text)} is not a date`);
    if (date !== null && (first === null || date < first)) first = date;
  }
  return first;
}
