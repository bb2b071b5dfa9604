// The kinds of value that inputs and outputs are made of.
import { z } from "../app/zod.js";
import { isCurrency } from "../domain/currency.js";
import { isIsoDate } from "../domain/dates.js";
import { PAGE_ITEMS_MAX } from "../domain/paging.js";

/** JSON that is only read. */
export type Plain<Value> = Value extends object ? { readonly [Key in keyof Value]: Plain<Value[Key]> } : Value;
export type JsonOf<Schema extends z.ZodType> = Plain<z.output<Schema>>;

export const NOTE_CHARACTERS_MAX = 1_000;
/** What an id in one of the ledger's tables can be. */
export const ID_MAX = 2 ** 31 - 1;

export const text = z.string();
export const maybeText = z.string().nullable();
export const count = z.int();
export const flag = z.boolean();
export const id = z.int().min(1).max(ID_MAX);
export const time = z.iso.datetime();
export const day = z.string().refine(isIsoDate, "expected a date such as 2026-01-31").meta({ format: "date" });
export const currency = z
  .string()
  .regex(/^[A-Z]{3}$/)
  .refine(isCurrency, "expected an ISO 4217 code such as EUR");
export const note = z.string().max(NOTE_CHARACTERS_MAX).optional().describe("A remark to keep in the journal.");
export const amount = z
  .string()
  .regex(/^-?\d+(\.\d+)?$/)
  .meta({ id: "Amount", description: "An exact decimal in major units, as a string.", examples: ["1234.50"] });
/** Values of any kind, as the journal keeps them. */
export const values = z.record(z.string(), z.unknown());

export const PAGE_FIELDS = {
  cursor: z.string().max(2_000).optional().describe("The next_cursor of the page before."),
  limit: z.int().min(1).max(PAGE_ITEMS_MAX).default(100),
};

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next_cursor: typeof maybeText }> {
  return z.object({
    items: z.array(item),
    next_cursor: maybeText.describe(
      "Null at the end. A page before the end may be short or empty, so go on until null.",
    ),
  });
}

export type WithTextTimes<Row> = {
  [Key in keyof Row]: Row[Key] extends Date
    ? string
    : Date extends Row[Key]
      ? Exclude<Row[Key], Date> | string
      : Row[Key];
};

/** A row from the ledger with its times as JSON has them. */
export function withTextTimes<Row extends object>(row: Row): WithTextTimes<Row> {
  const entries = Object.entries(row).map(([name, value]) => [
    name,
    value instanceof Date ? value.toISOString() : value,
  ]);
  return Object.fromEntries(entries);
}

/** A page with each of its items as `json` gives it. */
export function pageJson<Item, Json>(
  { items, next_cursor }: { readonly items: readonly Item[]; readonly next_cursor: string | null },
  json: (item: Item) => Json,
): { items: Json[]; next_cursor: string | null } {
  return { items: items.map((item) => json(item)), next_cursor };
}
