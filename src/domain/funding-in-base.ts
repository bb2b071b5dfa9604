import type { LimitRow } from "./limit-table.js";
import type { Money } from "./money.js";
import { addTo } from "./multimap.js";
import { convert, type Rates, requireRate } from "./rates.js";

/** Across currencies, all of a company's cash counts together. It is rounded down, so that none is overdrawn. */
export function cashInBase(amounts: readonly Money[], rates: Rates): bigint {
  for (const { currency } of amounts) requireRate(rates, currency, "in which a company has cash or a credit limit");
  return amounts.reduce((sum, money) => sum + convert(money, rates.base, rates, "down"), 0n);
}

/** Loans are made in the base currency, so a limit in it holds. A company with none has its other limits together. */
export function limitInBase(amounts: readonly Money[], rates: Rates): bigint {
  return amounts.find(({ currency }) => currency === rates.base)?.amount ?? cashInBase(amounts, rates);
}

export type InBase = typeof cashInBase;

/** One row in the base currency for each id in a table. A row that names no currency is in the base. */
export function rowsInBase(rows: readonly LimitRow[], rates: Rates | null, inBase: InBase): readonly LimitRow[] {
  if (!rates) return rows;
  const byCompany = new Map<string, LimitRow[]>();
  for (const row of rows) addTo(byCompany, row.company, row);
  return [...byCompany.values()].map((own) => {
    const generalFirst = own.toSorted((one, other) => Number(one.currency !== null) - Number(other.currency !== null));
    const given = new Map(
      generalFirst.flatMap(({ currency, amountIn }) => (amountIn ? [[currency ?? rates.base, amountIn] as const] : [])),
    );
    const amountIn = (): bigint =>
      inBase(
        Array.from(given, ([currency, amountOf]) => ({ currency, amount: amountOf(currency) })),
        rates,
      );
    return { ...own[0], currency: rates.base, amountIn: given.size > 0 ? amountIn : null };
  });
}
