import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import type { LimitRow } from "../../domain/limit-table.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener } from "../../domain/table-reading.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import { type Columns, minorUnits, type TableAmount, type TableSource } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { COMPANY_COLUMN, type ImportTable, readRows } from "../read-rows.js";

const AMOUNT = { type: "amount", required: true, mayBeEmpty: true } as const;
const CURRENCY = { type: "currency", headers: CURRENCY_HEADERS } as const;

const LIMIT_COLUMNS = {
  company: COMPANY_COLUMN,
  limit: { ...AMOUNT, headers: ["limit", "credit limit", ...phrases("import.limit"), "amount"] },
  currency: CURRENCY,
} as const satisfies Columns;

const CASH_COLUMNS = {
  company: COMPANY_COLUMN,
  cash: { ...AMOUNT, headers: ["cash", "own cash", "pay in", "amount"] },
  currency: CURRENCY,
} as const satisfies Columns;

const KINDS = {
  limit: { code: "invalid_limits", negative: "a credit limit cannot be negative", other: "another limit" },
  cash: { code: "invalid_cash", negative: "cash cannot be negative", other: "other cash" },
} as const;

type AmountTable = ImportTable<{ company: string; limit: TableAmount | null }>;

/** A limit that names no currency holds in each. One bad row refuses the file: a limit must not be dropped unseen. */
export async function readLimits(
  source: TableSource,
  options: TableOptions,
  onTable?: TableListener,
): Promise<LimitRow[]> {
  const table = await readRows(source, LIMIT_COLUMNS, options, ({ company, limit }) => rowOf("limit", company, limit));
  return checkedRows("limit", source, table, onTable);
}

/** The most that each company will pay in, read by the rules of a table of limits. */
export async function readCash(
  source: TableSource,
  options: TableOptions,
  onTable?: TableListener,
): Promise<LimitRow[]> {
  const table = await readRows(source, CASH_COLUMNS, options, ({ company, cash }) => rowOf("cash", company, cash));
  return checkedRows("cash", source, table, onTable);
}

function rowOf(
  kind: keyof typeof KINDS,
  company: string,
  limit: TableAmount | null,
): { company: string; limit: TableAmount | null } {
  if (limit?.decimal.startsWith("-")) throw new SetoffError(KINDS[kind].negative, { code: KINDS[kind].code });
  return { company: canonicalCompanyId(company), limit };
}

function checkedRows(
  kind: keyof typeof KINDS,
  source: TableSource,
  { rows, rejected, readings = [] }: AmountTable,
  onTable?: TableListener,
): LimitRow[] {
  for (const reading of readings) onTable?.(reading);
  const refuse = (place: string | null, reason: string): SetoffError =>
    new SetoffError(`${source.name}, ${place}: ${reason}`, {
      code: KINDS[kind].code,
      facts: { source: source.name, place },
    });
  if (rejected.length > 0) throw refuse(rejected[0].place, rejected[0].reason);

  const firstRows = new Map<string, { decimal: string; place: string | null }>();
  return rows.map(({ company, limit, place }) => {
    const row = { source: source.name, place, company, currency: limit?.currency ?? null };
    if (!limit) return { ...row, amountIn: null };
    const key = `${row.currency} ${company}`;
    const first = firstRows.get(key) ?? { decimal: limit.decimal, place };
    if (Number(first.decimal) !== Number(limit.decimal))
      throw refuse(place, `${company} has ${KINDS[kind].other} at ${first.place}`);
    firstRows.set(key, first);
    const amountIn = (currency: string): bigint => {
      try {
        return minorUnits(limit.decimal, currency);
      } catch (error) {
        throw error instanceof SetoffError ? refuse(place, error.message) : error;
      }
    };
    return { ...row, amountIn };
  });
}
