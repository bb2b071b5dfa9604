import { type SnakeKeys, snakeKeys } from "./key-case.js";
import { addTo } from "./multimap.js";
import { nearMatches, spellingKey } from "./near-match.js";

/** A row of a limits file. */
export interface LimitRow {
  readonly source: string;
  readonly place: string | null;
  readonly company: string;
  /** Null holds in every currency. */
  readonly currency: string | null;
  /** Null for an empty cell, which lists the company and sets no limit. */
  readonly amountIn: ((currency: string) => bigint) | null;
}

/** A limit for a company that is not known. */
export interface UnmatchedLimit extends Pick<LimitRow, "source" | "place" | "company"> {
  readonly nearMatches: readonly string[];
  /**
   * The near matches that are only another spelling and have no row of their own. They borrow no more than this row
   * allows.
   */
  readonly caps: readonly string[];
}

/** A limits file, matched with the known companies. */
export interface MatchedLimits {
  /** The limit that the file gives a company in a currency, if any. */
  limitOf(company: string, currency: string): bigint | null;
  /** The limit of a row that may have been meant for the company. It can lower a limit, and never raises one. */
  capOf(company: string, currency: string): bigint | null;
  hasLimitInAnyCurrency(company: string): boolean;
  readonly unmatched: readonly UnmatchedLimit[];
}

/** `companyOf` gives the known company that an id or an alias stands for. */
export function matchLimits(
  rows: readonly LimitRow[],
  known: Iterable<string>,
  companyOf: (id: string) => string | undefined,
): MatchedLimits {
  const [own, doubtful] = [new Map<string, LimitRow[]>(), new Map<string, LimitRow[]>()];
  const strays: LimitRow[] = [];
  for (const row of rows) {
    const company = companyOf(row.company);
    if (company !== undefined) addTo(own, company, row);
    else if (row.amountIn) strays.push(row);
  }
  const near = nearMatches(
    strays.map(({ company }) => company),
    known,
  );
  const unmatched = strays.map((row) => {
    const { source, place, company } = row;
    const ids = near.get(company) ?? [];
    const respelt = ids.filter((id) => spellingKey(id) === spellingKey(company)).map((id) => companyOf(id) ?? id);
    const caps = [...new Set(respelt)].filter((match) => !own.has(match));
    for (const match of caps) addTo(doubtful, match, row);
    return { source, place, company, nearMatches: ids, caps };
  });
  return {
    limitOf: (company, currency) => lowestOf(own.get(company), currency),
    capOf: (company, currency) => lowestOf(doubtful.get(company), currency),
    hasLimitInAnyCurrency: (company) => own.get(company)?.some(({ amountIn }) => amountIn) ?? doubtful.has(company),
    unmatched,
  };
}

/** For companies that have no aliases, as in files. */
export function matchLimitsTo(rows: readonly LimitRow[], companies: readonly string[]): MatchedLimits {
  const known = new Set(companies);
  return matchLimits(rows, known, (id) => (known.has(id) ? id : undefined));
}

/** As scripts read it, in JSON and in logs. */
export function unmatchedLimitRecord({
  source,
  place,
  company,
  nearMatches,
  caps,
}: UnmatchedLimit): SnakeKeys<UnmatchedLimit> {
  return snakeKeys({ source, place, company, nearMatches, caps });
}

/** Under one id, a row for the currency wins over a row for every currency. Among a company's ids the lowest holds. */
function lowestOf(rows: readonly LimitRow[] | undefined, currency: string): bigint | null {
  if (!rows) return null;
  const specific = rows.filter((row) => row.amountIn && row.currency === currency);
  const general = rows.filter(
    (row) => row.currency === null && !specific.some(({ company }) => company === row.company),
  );
  const amounts = [...specific, ...general].flatMap(({ amountIn }) => amountIn?.(currency) ?? []);
  return amounts.sort((one, other) => Number(one - other))[0] ?? null;
}
