// What statements and payment files say of the funder and the operator.
import type { ExportRequest } from "../../app/reports/export-proposal.js";
import type { Payer, PayerSettings } from "../../app/reports/paying-account.js";
import { z } from "../../app/zod.js";
import { currency, day, text } from "../fields.js";

const ACCOUNT = z.strictObject({ iban: text, bic: text, account_number: text, clearing_code: text }).partial();

const PAYER = z
  .object({
    name: text,
    ...ACCOUNT.shape,
    account: z.record(currency, ACCOUNT).describe("Another account for each of these currencies."),
    ...{ street: text, postcode: text, town: text, region: text, country: text },
  })
  .partial();

type PayerFields<Of extends Payer> = {
  [Field in keyof typeof PAYER.shape as `${Of}_${Field}`]: (typeof PAYER.shape)[Field];
};

function payerFields<Of extends Payer>(payer: Of): PayerFields<Of> {
  return Object.fromEntries(
    Object.entries(PAYER.shape).map(([field, schema]) => [`${payer}_${field}`, schema]),
  ) as PayerFields<Of>;
}

export const STATEMENT_TERMS = z.object({
  contact: text.optional().describe("Where companies send questions and objections."),
  objections_until: day.optional(),
  settlement_date: day.optional().describe("The day by which pay-ins must arrive, and on which payouts are made."),
  ...payerFields("funder"),
  ...payerFields("operator"),
});

export function exportRequestOf(proposalId: number, input: z.output<typeof STATEMENT_TERMS>): ExportRequest {
  const terms = {
    contact: input.contact,
    objectionsUntil: input.objections_until,
    settlementDate: input.settlement_date,
  };
  return { proposalId, terms, funder: payerIn(input, "funder"), operator: payerIn(input, "operator") };
}

function payerIn(input: Record<string, unknown>, payer: Payer): PayerSettings {
  const given = Object.fromEntries(Object.keys(PAYER.shape).map((field) => [field, input[`${payer}_${field}`]]));
  const { name, account, street, postcode, town, region, country, ...codes } = given as z.output<typeof PAYER>;
  const codesOf = ({ iban, bic, account_number, clearing_code }: z.output<typeof ACCOUNT>): PayerSettings => ({
    ...{ iban, bic },
    ...{ accountNumber: account_number, clearingCode: clearing_code },
  });
  const accounts = account && Object.fromEntries(Object.entries(account).map(([code, own]) => [code, codesOf(own)]));
  return { name, ...codesOf(codes), accounts, address: { street, postcode, town, region, country } };
}
