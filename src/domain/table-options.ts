export type DecimalMark = "point" | "comma";
export type DateOrder = "dmy" | "mdy" | "ymd";

/** What a table may leave open. Whatever is not given is worked out from the table itself. */
export interface TableOptions {
  /** For each field, the header of its column, or `#3` for the third column. */
  readonly map?: Readonly<Record<string, string>>;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Of text with no byte-order mark. */
  readonly encoding?: string;
  /** A sheet's name, its number from 1, or `*` for every sheet that holds such a table. */
  readonly sheet?: string;
  /** Of amounts whose table names none. */
  readonly currency?: string;
  /** What the sender says that a file adds up to, such as `12710.00 EUR`, one for each currency. */
  readonly expectTotal?: readonly string[];
}

export const WORD_MEANINGS = [
  "invoice",
  "credit",
  "payment",
  "no-debt",
  "held",
  "open",
  "partial",
  "paid",
  "void",
  "receivable",
  "payable",
] as const;

export type WordMeaning = (typeof WORD_MEANINGS)[number];

/** What a table of invoices may leave open besides. */
export interface InvoiceTableOptions extends TableOptions {
  /** The company whose sales the table lists. */
  readonly receivablesOf?: string;
  /** The company whose purchases the table lists. With both, they must be the same. */
  readonly payablesOf?: string;
  /** Headers, or `#3` for the third column, to read the table without. */
  readonly ignoreColumns?: readonly string[];
  /** What the words of type, status and side columns mean. */
  readonly words?: Readonly<Record<string, WordMeaning>>;
  /** The sign that the table gives an invoice. A credit has the other. */
  readonly invoiceSign?: "positive" | "negative";
  /** For a replay of the past: a paid row is a debt for its full amount, with the day of payment if the table has it. */
  readonly asIssued?: boolean;
}
