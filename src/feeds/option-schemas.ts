import type { z as Zod } from "zod";
import { isCurrency } from "../domain/currency.js";
import type { ReadOptions } from "../domain/read-options.js";
import { type TableOptions, WORD_MEANINGS } from "../domain/table-options.js";

type SchemasOf<Options> = { readonly [Name in keyof Options]-?: Zod.ZodType<NonNullable<Options[Name]>> };

/**
 * What each read option may be, in a profile and in an operation's input. Zod is handed in, since most commands that
 * read files never need it. `text` is the schema of a name or a header.
 */
export function optionSchemas(
  z: typeof Zod,
  text: Zod.ZodString,
): { ofTables: SchemasOf<TableOptions>; ofInvoices: SchemasOf<ReadOptions> } {
  const ofTables = {
    map: z.record(z.string(), text).describe('Which column holds a field, such as {"debtor": "Client"}.'),
    decimal: z.enum(["point", "comma"]).describe("The decimal mark of amounts."),
    dateOrder: z.enum(["dmy", "mdy", "ymd"]),
    encoding: text.describe("Of text with no byte-order mark, such as windows-1250."),
    sheet: text.describe("A sheet's name, its number, or * for all."),
    currency: z
      .string()
      .refine(isCurrency, "expected an ISO 4217 code such as EUR")
      .describe("Of amounts whose table names none."),
    expectTotal: z.array(text).describe('What the table must add up to in each currency, such as "12710.00 EUR".'),
  };
  const ofInvoices = {
    ...ofTables,
    receivablesOf: text.describe("The tables list this company's sales."),
    payablesOf: text.describe("The tables list this company's purchases."),
    ignoreColumns: z.array(text).describe("Columns to read the tables without."),
    words: z.record(z.string(), z.enum(WORD_MEANINGS)).describe("What the words of type and status columns mean."),
    invoiceSign: z.enum(["positive", "negative"]).describe("The sign of invoices in the tables."),
    excludeCollected: z.boolean().describe("E-invoices payable by cash, card, direct debit or RiBa make no debt."),
  };
  return { ofTables, ofInvoices };
}
