import { addTo } from "../multimap.js";
import { type Claim, fitsWithin } from "./claim.js";
import { agree } from "./claim-index.js";
import { keyOf, mayShareYear } from "./invoice-key.js";

/** The claims that share one key: seller, number, sign and series. They are in order of seniority. */
export interface Versions {
  readonly claims: Claim[];
  /** An undated claim disagrees with it, and is kept with another year's. */
  isContested: boolean;
}

/** Sorts claims by key. One whose date does not tell its series joins the latest series that it agrees with. */
export function versionsByKey(claims: readonly Claim[]): Versions[] {
  const byNumber = new Map<string, Claim[]>();
  for (const claim of claims) addTo(byNumber, `${keyOf(claim)}\0${claim.amount < 0}`, claim);
  return [...byNumber.values()].flatMap((numbered) =>
    numbered.length === 1 ? { claims: numbered, isContested: false } : splitBySeries(numbered),
  );
}

function splitBySeries(numbered: readonly Claim[]): Versions[] {
  const seriesOf = seriesRule(numbered);
  const bySeries = new Map<string, Claim[]>();
  const vague: Claim[] = [];
  for (const claim of numbered) {
    const series = seriesOf(claim);
    if (series === null) vague.push(claim);
    else addTo(bySeries, series, claim);
  }
  if (bySeries.size === 0) return [{ claims: vague, isContested: false }];
  const latestFirst = [...bySeries]
    .sort(([one], [other]) => (one < other ? 1 : -1))
    .map(([, dated]) => ({ dated, claims: [...dated], isContested: false }));
  for (const claim of vague) {
    const possible = latestFirst.filter(({ dated }) => mayShareYear(dated[0].issueDate, claim.issueDate));
    const home =
      possible.find(({ dated }) => dated.some((other) => other.amount === claim.amount && agree(claim, other))) ??
      possible.find(({ dated }) => dated.some((other) => agree(claim, other)));
    (home ?? possible[0]).claims.push(claim);
    if (!home) for (const versions of possible) versions.isContested = true;
  }
  const rank = new Map(numbered.map((claim, index) => [claim, index]));
  for (const { claims } of latestFirst) claims.sort((one, other) => (rank.get(one) ?? 0) - (rank.get(other) ?? 0));
  return latestFirst;
}

/** A claim's series is its year, or its day in a year where an e-invoice says that the number recurs. */
function seriesRule(numbered: readonly Claim[]): (claim: Claim) => string | null {
  const yearsByDay = new Set(
    numbered.filter((claim) => claim.numberedByDay).map((claim) => claim.issueDate?.slice(0, 4)),
  );
  const days = new Set(
    numbered.filter((claim) => claim.numberedByDay || claim.transmission).map((claim) => claim.issueDate),
  );
  return ({ issueDate }) => {
    if (issueDate === null) return null;
    if (!yearsByDay.has(issueDate.slice(0, 4))) return issueDate.slice(0, 4);
    return days.has(issueDate) ? issueDate : null;
  };
}

/**
 * The claim that stands for the others: the most senior, unless that is only a balance of a larger one. A balance
 * that has grown in the same company's books is no such thing, but a conflict.
 */
export function leadOf(claims: readonly Claim[]): Claim {
  return claims.reduce((lead, claim) => {
    const isLarger = Math.abs(claim.amount) > Math.abs(lead.amount) && fitsWithin(lead, claim);
    return isLarger && !(claim.isBalance && claim.reportedBy === lead.reportedBy && claim.seller === lead.seller)
      ? claim
      : lead;
  });
}
