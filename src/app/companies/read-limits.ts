import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import type { LimitRow } from "../../domain/limit-table.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableListener } from "../../domain/table-reading.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import { type Columns, minorUnits, type TableSource } from "../../feeds/tables/read-table.js";
import { phrases } from "../../feeds/tables/vocabulary/vocabulary.js";
import { COMPANY_COLUMN, readRows } from "../intake/read-rows.js";

const COLUMNS = {
  company: COMPANY_COLUMN,
  limit: {
    type: "amount",
    required: true,
    mayBeEmpty: true,
    headers: ["limit", "credit limit", ...phrases("import.limit"), "amount"],
  },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
} as const satisfies Columns;

/** A limit that names no currency holds in each. One bad row refuses the file: a limit must not be dropped unseen. */
export async function readLimits(
  source: TableSource,
  options: TableOptions,
  onTable?: TableListener,
): Promise<LimitRow[]> {
  const {
    rows,
    rejected,
    readings = [],
  } = await readRows(source, COLUMNS, options, ({ company, limit }) => {
    if (limit?.decimal.startsWith("-"))
      throw new SetoffError("a credit limit cannot be negative", { code: "invalid_limits" });
    return { company: canonicalCompanyId(company), limit };
  });
  for (const reading of readings) onTable?.(reading);
  const refuse = (place: string | null, reason: string): SetoffError =>
    new SetoffError(`${source.name}, ${place}: ${reason}`, {
      code: "invalid_limits",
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
      throw refuse(place, `${company} has another limit at ${first.place}`);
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
