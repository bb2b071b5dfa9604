import { type Claim, fitsWithin, reporterOf } from "./claim.js";
import { agree, type ClaimIndex } from "./claim-index.js";
import { leadOf, type Versions, versionsByKey } from "./versions.js";

/** One invoice or credit note, with every claim that is about it. */
export interface Debt<Of extends Claim = Claim> {
  /** The claim whose number and amount the debt goes by. */
  readonly lead: Of;
  /** All of them, the lead too. */
  readonly claims: readonly Of[];
  /** Those that disagree with the lead. */
  readonly conflicts: ReadonlySet<Claim>;
  /** Those that are probably the same document, though no second side's books confirm it. */
  readonly lookalikes: ReadonlySet<Claim>;
  /** What is owed depends on an undecided conflict, so it stays out of the clearing. */
  isContested: boolean;
}

/** Gathers claims, given in order of seniority, into debts. `index` holds the same claims. */
export function gatherDebts(claims: readonly Claim[], index: ClaimIndex): Debt[] {
  const all = versionsByKey(claims);
  const versionsOf = new Map(all.flatMap((versions) => versions.claims.map((claim) => [claim, versions] as const)));
  const rank = new Map(claims.map((claim, place) => [claim, place]));
  const seniority = ({ claims: [first] }: Versions): number => rank.get(first) ?? 0;
  const twinsOf = (versions: Versions): Versions[] =>
    versions.claims.flatMap((claim) =>
      index.resembling(claim).flatMap((other) => {
        const theirs = versionsOf.get(other);
        return theirs && theirs !== versions && areTwins(versions, claim, theirs, other) ? theirs : [];
      }),
    );
  const seen = new Set<Versions>();
  const debts: Debt[] = [];
  for (const start of all) {
    if (seen.has(start)) continue;
    const connected = new Set([start]);
    for (const versions of connected) for (const twin of twinsOf(versions)) connected.add(twin);
    for (const versions of connected) seen.add(versions);
    debts.push(
      debtOf(
        [...connected].sort((one, other) => seniority(one) - seniority(other)),
        twinsOf,
      ),
    );
  }
  return debts;
}

/** Whether two keys are one invoice, going by a claim of each that resemble one another. A release says they are not. */
function areTwins(ours: Versions, claim: Claim, theirs: Versions, other: Claim): boolean {
  if ([...ours.claims, ...theirs.claims].some(({ decision }) => decision === "released")) return false;
  if (Math.abs(claim.amount) === Math.abs(other.amount)) return true;
  const [ourReporters, theirReporters] = [reportersOf(ours), reportersOf(theirs)];
  if (ourReporters.some((reporter) => theirReporters.includes(reporter))) return false;
  return (ourReporters.length > 0 && theirReporters.length > 0) || agree(claim, other);
}

function reportersOf({ claims }: Versions): string[] {
  return claims.flatMap((claim) => reporterOf(claim) ?? []);
}

function debtOf(keys: readonly Versions[], twinsOf: (versions: Versions) => Versions[]): Debt {
  const leads = keys.map(({ claims }) => leadOf(claims));
  const lead = leadOf(leads);
  const home = keys[leads.indexOf(lead)];
  const claims = keys.flatMap((versions) => versions.claims);
  const conflicts = new Set(claims.filter((claim) => !fitsWithin(claim, lead)));
  const lookalikes = new Set<Claim>();
  const reporters = reportersOf(home);
  for (const versions of keys) {
    if (versions === home) continue;
    const theirs = reportersOf(versions);
    const isOtherSide = reporters.length > 0 && theirs.length > 0 && !theirs.some((one) => reporters.includes(one));
    if (isOtherSide && twinsOf(home).includes(versions)) reporters.push(...theirs);
    else for (const claim of versions.claims) lookalikes.add(claim);
  }
  return {
    lead,
    claims,
    conflicts,
    lookalikes,
    isContested: conflicts.size > 0 || keys.some((key) => key.isContested),
  };
}
