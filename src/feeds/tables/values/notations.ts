import type { DateOrder, DecimalMark } from "../../../domain/table-options.js";
import { readAmount, type WrittenAmount } from "./amount.js";
import type { Notation } from "./convention.js";
import { readDate } from "./date.js";

export const AMOUNTS: Notation<DecimalMark, WrittenAmount> = {
  styles: ["point", "comma"],
  option: "decimal",
  noun: "an amount",
  neutral: /^-?\d*$/,
  read: readAmount,
  show: ({ decimal }) => decimal,
};

export const DATES: Notation<DateOrder, string> = {
  styles: ["dmy", "mdy", "ymd"],
  option: "date_order",
  noun: "a date",
  neutral: /^(?:\d{4}-|$)/,
  read: readDate,
  show: (date) => date,
  // The countries that write dates with dots all put the day first.
  customary: (text) => (/^\d\d?\./.test(text) ? "dmy" : null),
};
