// What statements and payment files say of the funder and the operator.

import type { Context } from "../../app/context.js";
import type { ExportRequest } from "../../app/reports/export-proposal.js";
import type { Payer, PayerSettings } from "../../app/reports/paying-account.js";
import { z } from "../../app/zod.js";
import { parseCurrencyAccounts } from "../../domain/currency-accounts.js";
import type { SchemeTerms } from "../../domain/scheme-terms.js";
import { PAYER_DETAILS } from "../../domain/scheme-terms.js";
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

type GivenTerms = z.output<typeof STATEMENT_TERMS>;
type PayerDetails = z.output<typeof PAYER>;

/** What is given, and for the rest what the ledger keeps. */
export async function exportRequestOf(
  { ledger }: Context,
  proposalId: number,
  given: GivenTerms,
): Promise<ExportRequest> {
  const { readTerms } = await import("../../ledger/scheme-terms.js");
  const stored = await readTerms(ledger.db);
  const terms = {
    contact: given.contact ?? stored.contact,
    objectionsUntil: given.objections_until,
    settlementDate: given.settlement_date,
  };
  return { proposalId, terms, funder: payerIn("funder", stored, given), operator: payerIn("operator", stored, given) };
}

export function payerIn(payer: Payer, terms: SchemeTerms, given: GivenTerms = {}): PayerSettings {
  const { name, account, street, postcode, town, region, country, ...codes } = mergedDetails(
    detailsBy((field) => given[`${payer}_${field}`]),
    detailsBy((field) => {
      const text = terms[`${payer}-${field.replaceAll("_", "-")}`];
      return field === "account" && text ? parseCurrencyAccounts(text) : text;
    }),
  );
  const codesOf = ({ iban, bic, account_number, clearing_code }: z.output<typeof ACCOUNT>): PayerSettings => ({
    ...{ iban, bic },
    ...{ accountNumber: account_number, clearingCode: clearing_code },
  });
  const accounts = account && Object.fromEntries(Object.entries(account).map(([code, own]) => [code, codesOf(own)]));
  return { name, ...codesOf(codes), accounts, address: { street, postcode, town, region, country } };
}

function detailsBy(read: (field: keyof PayerDetails) => unknown): PayerDetails {
  const entries = PAYER.keyof().options.map((field) => [field, read(field)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** An account or an address is given whole, so that one bank's code never goes with another's account. */
function mergedDetails(given: PayerDetails, stored: PayerDetails): PayerDetails {
  const givesAddress = PAYER_DETAILS.address.some((field) => field in given);
  const givesAccount = "iban" in given || "account_number" in given;
  const replaced: string[] = [
    ...(givesAddress ? PAYER_DETAILS.address : []),
    ...(givesAccount ? [...PAYER_DETAILS.account, "account"] : []),
  ];
  const kept = detailsBy((field) => (replaced.includes(field) ? undefined : stored[field]));
  return { ...kept, ...given, ...(given.account && { account: { ...kept.account, ...given.account } }) };
}
