import type { Columns, Values } from "../columns.js";
import type { Layout } from "../header.js";
import type { SystemHabits } from "./known-systems.js";

const ID = { type: "id" } as const;
const TEXT = { type: "text" } as const;
const AMOUNT = { type: "amount", mayBeMarked: true } as const;

/** The fields whose cells are read as values. Which of them a row needs depends on the layout. */
export const INVOICE_COLUMNS = {
  id: ID,
  debtor: ID,
  creditor: ID,
  amount: AMOUNT,
  currency: { type: "currency" },
  issue_date: { type: "date" },
  due_date: { type: "date" },
  /** A value only in a table read `asIssued`. Otherwise it is a word: any text there says that the row is paid. */
  paid_on: { type: "date" },
  debtor_name: TEXT,
  creditor_name: TEXT,
  corrects: ID,
  open: AMOUNT,
  paid: AMOUNT,
  net: AMOUNT,
  tax: AMOUNT,
  withholding: AMOUNT,
  debit: AMOUNT,
  credit: AMOUNT,
  local_amount: AMOUNT,
  local_open: AMOUNT,
  seller_number: ID,
  credit_number: ID,
  series: ID,
  debtor_tax_id: ID,
  debtor_tax_code: ID,
  debtor_code: ID,
  creditor_tax_id: ID,
  creditor_tax_code: ID,
  creditor_code: ID,
  counterparty: ID,
  counterparty_name: TEXT,
  counterparty_tax_id: ID,
  counterparty_tax_code: ID,
  counterparty_code: ID,
  company: ID,
  company_name: TEXT,
  company_tax_id: ID,
  company_tax_code: ID,
  company_code: ID,
} as const satisfies Columns;

export type ValueField = keyof typeof INVOICE_COLUMNS;
export type InvoiceValues = Values<typeof INVOICE_COLUMNS>;
export const VALUE_FIELDS = Object.keys(INVOICE_COLUMNS) as ValueField[];
/** The amounts that can stand alone, best first. */
export const LEADING_AMOUNTS = ["open", "amount", "net", "debit", "credit"] as const;

/** The fields whose cells are words that say what a row is. A table may have several columns of each. */
export const WORD_FIELDS = [
  "type",
  "status",
  "side",
  "mark",
  "is_paid",
  "is_open",
  "is_void",
  "is_disputed",
  "is_credit",
  "paid_on",
  "payment_date",
] as const;
export type WordField = (typeof WORD_FIELDS)[number];

/** The fields that tell the rows of one invoice apart. */
export const PART_FIELDS = ["instalment", "line", "item", "line_amount"] as const;
export type PartField = (typeof PART_FIELDS)[number];

export type Field = ValueField | WordField | PartField | "local_currency" | "notes";
export const MAPPABLE_FIELDS: readonly string[] = [
  ...VALUE_FIELDS.filter((field) => field !== "paid_on"),
  ...WORD_FIELDS,
  ...PART_FIELDS,
];

/** `company` is the exporter, and `counterparty` the other party, where a header does not say who owes whom. */
export type Role = "debtor" | "creditor" | "counterparty" | "company";
export const PARTY_SUFFIXES = ["", "_name", "_tax_id", "_tax_code", "_code"] as const;

export function fieldsOf(role: Role): ValueField[] {
  return PARTY_SUFFIXES.map((suffix) => `${role}${suffix}` as const);
}

/** What a column is taken for. */
export interface FieldMatch {
  readonly field: Field;
  readonly index: number;
  /** Of the columns for one field, the lowest is used. */
  readonly rank: number;
  /** The currency in the header. */
  readonly sign: string | null;
  /** The vocabulary's list that the header is in, or `mapped`, or `cells` where they gave it away. */
  readonly list: string;
  /** Of an amount: which currency its header says that it is in. Odoo's `signed` amounts are local ones. */
  readonly basis?: "document" | "local" | "signed";
  /** Of a tax id: the country that the header's language implies. */
  readonly country?: string | null;
  readonly isMapped?: boolean;
  readonly isDispensable?: boolean;
}

export interface InvoiceLayout extends Layout {
  /** Every column that is used. */
  readonly claims: readonly FieldMatch[];
  readonly byField: Readonly<Partial<Record<Field, FieldMatch>>>;
  readonly wordColumns: readonly FieldMatch[];
  readonly partColumns: readonly FieldMatch[];
  /** Whether it has the headers `id`, `debtor`, `creditor` and `amount`, and is therefore taken at its word. */
  readonly isPlain: boolean;
  /** Whether the amounts are in the books' own currency while the currency column gives the invoice's. */
  readonly isConverted: boolean;
  /** Whether the open amount is ever negative. If not, it takes the sign of the invoice's amount. */
  readonly isOpenSigned: boolean;
  /** Whether a row that leaves the currency column blank is in an unknown currency. */
  readonly needsCurrency: boolean;
  readonly habits: SystemHabits;
  readonly warnings: readonly string[];
}
