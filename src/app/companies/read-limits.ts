import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError } from "../../domain/errors.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { FileLimit } from "../../engine/solve-networks.js";
import { CURRENCY_HEADERS } from "../../feeds/tables/header-names.js";
import { type Columns, minorUnits, type TableSource } from "../../feeds/tables/read-table.js";
import { COMPANY_COLUMN, readRows } from "../intake/read-rows.js";

const COLUMNS = {
  company: COMPANY_COLUMN,
  limit: {
    type: "amount",
    required: true,
    mayBeEmpty: true,
    headers: ["credit limit", "fido", "limite", "plafond", "kreditlimit", "amount"],
  },
  currency: { type: "currency", headers: CURRENCY_HEADERS },
} as const satisfies Columns;

const EVERY_CURRENCY = "***";

/** A limit that names no currency holds in each. One bad row refuses the file: a limit must not be dropped unseen. */
export async function readLimits(source: TableSource, options: TableOptions): Promise<FileLimit> {
  const { rows, rejected } = await readRows(source, COLUMNS, options, ({ company, limit }) => {
    if (limit?.decimal.startsWith("-")) throw new SetoffError("a credit limit cannot be negative");
    return { company: canonicalCompanyId(company), limit };
  });
  const refuse = (place: string | null, reason: string): SetoffError =>
    new SetoffError(`${source.name}, ${place}: ${reason}`, {
      code: "invalid_limits",
      facts: { source: source.name, place },
    });
  if (rejected.length > 0) throw refuse(rejected[0].place, rejected[0].reason);

  const limits = new Map<string, { decimal: string; place: string | null }>();
  for (const { company, limit, place } of rows) {
    if (!limit) continue;
    const key = (limit.currency ?? EVERY_CURRENCY) + company;
    const earlier = limits.get(key);
    if (earlier && Number(earlier.decimal) !== Number(limit.decimal)) {
      throw refuse(place, `${company} has another limit at ${earlier.place}`);
    }
    limits.set(key, { decimal: limit.decimal, place });
  }
  return (companyId, currency) => {
    const limit = limits.get(currency + companyId) ?? limits.get(EVERY_CURRENCY + companyId);
    if (!limit) return null;
    try {
      return minorUnits(limit.decimal, currency);
    } catch (error) {
      throw error instanceof SetoffError ? refuse(limit.place, error.message) : error;
    }
  };
}
