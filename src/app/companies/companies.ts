import { isValidBIC, isValidIBAN } from "ibantools";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { CompanyRow, Located } from "../../domain/admission/import-rows.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import type { TableSource } from "../../feeds/tables/read-table.js";
import { type Columns, minorUnits, type Values } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { rejectRows } from "../../ledger/admission/admit-documents.js";
import { inBatch } from "../../ledger/batches/in-batch.js";
import { storeCompanies } from "../../ledger/companies/import-companies.js";
import { type ListedCompany, listCompanies } from "../../ledger/companies/list-companies.js";
import { change } from "../change.js";
import type { Context } from "../context.js";
import type { ImportTable } from "../intake/read-rows.js";
import { COMPANY_COLUMN, readRows } from "../intake/read-rows.js";

const COLUMNS = {
  company: COMPANY_COLUMN,
  name: { type: "text", headers: ["company name", ...phrases("import.name")] },
  member: { type: "text", headers: phrases("import.member") },
  iban: { type: "text", headers: phrases("import.iban") },
  bic: { type: "text", headers: phrases("import.bic") },
  credit_limit: { type: "amount", headers: ["credit limit", "limit", ...phrases("import.limit")] },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
  unlimited: { type: "text", headers: phrases("import.unlimited") },
} as const satisfies Columns;

type Row = Values<typeof COLUMNS>;

const YES = /^(?:y|yes|true|1|x|s[iì]|vero|oui|vrai|ja|wahr)$/i;
const NO = /^(?:n|no|false|0|falso|non|faux|nein|falsch)$/i;
const CLEARS = "none";

export function readCompanies(source: TableSource, options: TableOptions): Promise<ImportTable<CompanyRow>> {
  return readRows(source, COLUMNS, options, (row) => companyOf(row, options.currency));
}

export function importCompanies(
  context: Context,
  { label, rows, rejected }: ImportTable<CompanyRow>,
): Promise<BatchSummary> {
  return change(context, { action: "import companies", touchesInvoices: false }, (change) =>
    inBatch(change, "companies", label, async (batch) => {
      await rejectRows(batch, rejected);
      await storeCompanies(batch, rows);
    }),
  );
}

function companyOf(row: Row, defaultCurrency = DEFAULT_CURRENCY): Omit<CompanyRow, keyof Located> {
  return {
    company: canonicalCompanyId(row.company),
    details: {
      name: row.name ?? undefined,
      member: yesOrNo("member", row.member),
      iban: bankCode("IBAN", row.iban, isValidIBAN),
      bic: bankCode("BIC", row.bic, isValidBIC),
    },
    limit: limitOf(row, row.credit_limit?.currency ?? row.currency ?? defaultCurrency),
  };
}

function limitOf({ credit_limit, unlimited }: Row, currency: string): CompanyRow["limit"] {
  const isUnlimited = yesOrNo("unlimited", unlimited);
  if (credit_limit === null) return isUnlimited ? { currency, amount: null } : undefined;
  if (isUnlimited) throw new SetoffError("it gives a credit limit and also says unlimited");
  const amount = minorUnits(credit_limit.decimal, currency);
  if (amount < 0n) throw new SetoffError(`the credit limit ${credit_limit.decimal} is negative`);
  if (amount > Number.MAX_SAFE_INTEGER) throw new SetoffError("the credit limit is 2^53 minor units or more");
  return { currency, amount };
}

function yesOrNo(field: string, text: string | null): boolean | undefined {
  if (text === null) return undefined;
  if (YES.test(text) || NO.test(text)) return YES.test(text);
  throw new SetoffError(`${field} must be yes or no, not ${JSON.stringify(text)}`);
}

function bankCode(kind: string, text: string | null, isValid: (code: string) => boolean): string | null | undefined {
  if (text === null) return undefined;
  if (text.toLowerCase() === CLEARS) return null;
  const code = text.replace(/[\s-]/g, "").toUpperCase();
  if (isValid(code)) return code;
  throw new SetoffError(`${JSON.stringify(text)} is not a valid ${kind}`);
}

export function companiesOf({ ledger }: Context, membersOnly: boolean): Promise<ListedCompany[]> {
  return listCompanies(ledger.db, membersOnly);
}
