import { z } from "../../app/zod.js";
import { amount, flag, maybeText, PAGE_FIELDS, pageOf, text } from "../fields.js";
import { readUploadedTable, TABLE_FIELDS } from "../inputs/reading.js";
import { operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";
import { BATCH_SUMMARY, batchJson } from "../views/batch.js";

export const listCompanies = operation({
  name: "companies list",
  summary: "List companies in the order of their ids, with their accounts and limits. A member gets only its own.",
  route: "GET /companies",
  kind: "query",
  permission: "own",
  input: z.strictObject({
    members: flag.optional().describe("Only the members."),
    search: text.optional().describe("Part of an id or a name."),
    ...PAGE_FIELDS,
  }),
  output: pageOf(
    z.object({
      ...{ company: text, name: maybeText, member: flag, iban: maybeText, bic: maybeText },
      ...{ credit_limits: z.record(text, amount), cash: z.record(text, amount), settlement_currency: maybeText },
      address: z
        .object({
          street: maybeText,
          building_number: maybeText,
          postcode: maybeText,
          town: maybeText,
          region: maybeText,
          country: maybeText,
        })
        .nullable(),
      accounts: z.record(
        text,
        z.object({ iban: maybeText, account_number: maybeText, bic: maybeText, clearing_code: maybeText }),
      ),
    }),
  ),
  async run(call, filter) {
    const { listCompanies } = await import("../../ledger/listings/companies.js");
    return readInScope(call, (tx, scope) => listCompanies(tx, scope, filter));
  },
});

export const importCompanies = operation({
  name: "companies import",
  summary: "Set companies' details from a table. An empty cell leaves a detail as it is.",
  route: "POST /companies/imports",
  kind: "change",
  permission: "operate",
  input: z.strictObject(TABLE_FIELDS),
  uploads: {
    file: { description: "A table with the column company, and any of name, member, iban, credit_limit and more." },
  },
  output: BATCH_SUMMARY,
  async run(call, input) {
    const { importCompanies, readCompanies } = await import("../../app/companies/companies.js");
    const table = await readUploadedTable(call, input, readCompanies);
    return batchJson(await call.withLedger((context) => importCompanies(context, table)));
  },
});

export const importAliases = operation({
  name: "aliases import",
  summary: "Add aliases, move open invoices to their companies, and release the documents that awaited them.",
  route: "POST /aliases/imports",
  kind: "change",
  permission: "operate",
  input: z.strictObject(TABLE_FIELDS),
  uploads: { file: { description: "A table of alias and company." } },
  output: BATCH_SUMMARY.extend({
    released: BATCH_SUMMARY.nullable().describe("What was read again under the aliases."),
  }),
  async run(call, input) {
    const { importAliases, readAliases } = await import("../../app/companies/import-aliases.js");
    const table = await readUploadedTable(call, input, readAliases);
    const { aliases, released } = await call.withLedger((context) => importAliases(context, table));
    return { ...batchJson(aliases), released: released && batchJson(released) };
  },
});
