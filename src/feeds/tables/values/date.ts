import type { DateOrder } from "../../../domain/table-options.js";

/** English, Italian, French, German, Spanish and Dutch, without accents. */
const MONTH_NAMES = [
  "january gennaio janvier januar janner enero januari",
  "february febbraio fevrier februar febrero februari",
  "march marzo mars marz maerz mrz maart mrt",
  "april aprile avril abril",
  "may maggio mai mayo mei",
  "june giugno juin juni junio",
  "july luglio juillet juli julio",
  "august agosto aout augustus",
  "september settembre septembre septiembre",
  "october ottobre octobre oktober octubre",
  "november novembre noviembre",
  "december dicembre decembre dezember diciembre",
].map((names) => names.split(" "));

const TIME =
  /(?:t|,? (?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|utc|gmt|ces?t)? ?(?:[+-]\d\d:?(?:\d\d)?)?$/;
const WEEKDAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mer|gio|jeu|ven|sab|sam|dom|dim|die|mit|don|fre|son|mardi|marted)[a-z]*)\.?,? /;
const YEAR_FIRST = /^(\d{4})(?:[-/. ] ?(\d\d?)[-/. ] ?(\d\d?)\.?|(\d\d)(\d\d))(?:z|[+-]\d\d:\d\d)?$/;
const YEAR_LAST = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er|°|º)?[-/. ]*(?:of |de )?([a-z]{3,})[-/., ]*(?:de )?(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/;
const YEAR_THEN_NAME = /^(\d{4})[-/. ]([a-z]{3,})[-/. ]+(\d\d?)$/;
const SERIAL = /^\d{5}(?:[.,]\d+)?$/;

/**
 * Reads a date as people write it, as `YYYY-MM-DD`; null when it cannot be read in that order. A time of day is
 * dropped, and no time zone is applied. Unless the order was declared, a short year may come first only before
 * dashes: `15/01/26` is not read as a day of 2015.
 */
export function readDate(written: string, order: DateOrder, isDeclared = false): string | null {
  const text = written
    .normalize("NFD")
    .replace(/\p{M}|^'/gu, "")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(TIME, "")
    .replace(WEEKDAY, "");
  const iso = YEAR_FIRST.exec(text);
  if (iso) return calendarDate(iso[1], Number(iso[2] ?? iso[4]), iso[3] ?? iso[5]);
  const [, first, separator, second, last] = YEAR_LAST.exec(text) ?? [];
  if (first === undefined) return SERIAL.test(text) ? dateOfCount(Number.parseInt(text, 10)) : namedDate(text);
  if (order === "dmy") return calendarDate(last, Number(second), first);
  if (order === "mdy") return calendarDate(last, Number(first), second);
  const mayStartWithYear = first.length === 2 && last.length === 2 && (isDeclared || separator === "-");
  return mayStartWithYear ? calendarDate(first, Number(second), last) : null;
}

function namedDate(text: string): string | null {
  const dayFirst = DAY_THEN_NAME.exec(text);
  if (dayFirst) return calendarDate(dayFirst[3], monthNamed(dayFirst[2]), dayFirst[1]);
  const nameFirst = NAME_THEN_DAY.exec(text);
  if (nameFirst) return calendarDate(nameFirst[3], monthNamed(nameFirst[1]), nameFirst[2]);
  const yearFirst = YEAR_THEN_NAME.exec(text);
  return yearFirst && calendarDate(yearFirst[1], monthNamed(yearFirst[2]), yearFirst[3]);
}

/** From 1; 0 when the abbreviation fits no month or two, as `jui` does. */
function monthNamed(abbreviation: string): number {
  const fitting = MONTH_NAMES.filter((names) => names.some((name) => name.startsWith(abbreviation)));
  return fitting.length === 1 ? MONTH_NAMES.indexOf(fitting[0]) + 1 : 0;
}

const FIRST_YEAR = 1950;
const DAY_MILLISECONDS = 86_400_000;

function calendarDate(yearText: string, month: number, dayText: string): string | null {
  const shortYear = Number(yearText);
  const year = yearText.length === 4 ? shortYear : shortYear + (shortYear < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, Number(dayText)));
  return year >= FIRST_YEAR && date.getUTCMonth() === month - 1 ? date.toISOString().slice(0, 10) : null;
}

/** The day that a spreadsheet's serial number stands for. Early ones are stray numbers, such as a year. */
export function dateOfSerial(serial: number, countsFrom1904: boolean): string | null {
  const origin = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  // A hair under midnight is midnight.
  const date = new Date(origin + Math.floor(serial + 1e-8) * DAY_MILLISECONDS);
  const year = date.getUTCFullYear();
  return year >= FIRST_YEAR && year <= 9999 ? date.toISOString().slice(0, 10) : null;
}

const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_2100 = 73_051;

/** The serial number of a day such as `2026-01-31`, whatever time follows. */
export function serialOfDate(date: string): number {
  return SERIAL_OF_1970 + Date.parse(date.slice(0, 10)) / DAY_MILLISECONDS;
}

/** A bare number in a date column: a serial, `20260131`, or seconds or milliseconds since 1970 in UTC. */
export function dateOfCount(count: number, countsFrom1904 = false): string | null {
  if (count >= 1e7 && count < 1e8) return readDate(String(count), "ymd");
  const unitsPerDay = count >= 1e11 ? DAY_MILLISECONDS : DAY_MILLISECONDS / 1000;
  const isTimestamp = count >= 5e8;
  const serial = isTimestamp ? SERIAL_OF_1970 + count / unitsPerDay : count;
  const isLikely = serial >= SERIAL_OF_1970 && serial < SERIAL_OF_2100;
  return isLikely ? dateOfSerial(serial, countsFrom1904 && !isTimestamp) : null;
}
