import { formatAmount } from "../money.js";
import { addTo } from "../multimap.js";
import { type Claim, runsTheSameWay, UNIDENTIFIED } from "./claim.js";
import { agree, ClaimIndex } from "./claim-index.js";
import { type Debt, gatherDebts } from "./debts.js";
import { locate, mayShareYear } from "./invoice-key.js";
import { type Notices, REFUSED } from "./notices.js";
import { SAME_COMPANY, ZERO_AMOUNT } from "./screen-document.js";

export interface Verdict {
  readonly kind: "stands" | "duplicate" | "conflict" | "held" | "refused" | "no-debt" | "dismissed";
  readonly reason: string | null;
}

export interface Judgement<Of extends Claim> {
  readonly debts: readonly Debt<Of>[];
  verdictOf(claim: Of): Verdict;
  /** The debt that a claim is about, or that has taken its place. */
  debtOf(claim: Of): Debt<Of> | null;
  /** The debts that a credit note names, in its order. */
  namedBy(credit: Debt<Of>): Debt<Of>[];
}

/** A table's row does not say which sending it stands for, and a credit note would become a debt the other way. */
export const TOUCHES_REFUSED = "it is, or corrects, an invoice that the exchange system refused";
const TOUCHES_ANSWERED = "it is, or corrects, an invoice that a status message holds";
const FOLLOWS_USED =
  "it takes the place of a refused invoice that was already paid or settled, but with another buyer or currency";
const STANDS: Verdict = { kind: "stands", reason: null };
const DUPLICATE: Verdict = { kind: "duplicate", reason: null };

/**
 * The admission rules. The debts that can be cleared depend on the set of claims and notices alone. The order of the
 * claims, most senior first, decides only which of several stands for their debt.
 */
export function judge<Of extends Claim>(claims: readonly Of[], notices: Notices): Judgement<Of> {
  const verdicts = new Map<Claim, Verdict>();
  for (const claim of claims) {
    const verdict = verdictAlone(claim, notices);
    if (verdict) verdicts.set(claim, verdict);
  }
  const refused = claims.filter((claim) => verdicts.get(claim)?.kind === "refused");
  const undecided = (): Claim[] => claims.filter((claim) => !verdicts.has(claim));
  for (const copy of outdatedCopies(undecided(), refused))
    verdicts.set(copy, { kind: "held", reason: TOUCHES_REFUSED });
  const answered = claims.filter(
    (claim) => verdicts.get(claim)?.kind === "held" && notices.fateOf(claim)?.isByResponse,
  );
  for (const claim of dependants(undecided(), answered))
    verdicts.set(claim, { kind: "held", reason: TOUCHES_ANSWERED });
  const active = undecided();
  const index = new ClaimIndex(active);
  const objectionTo = refusalRules(refused, index);
  const debts = new Map<Claim, Debt>();
  for (const debt of gatherDebts(active, index)) {
    const objection = objectionTo(debt);
    for (const claim of debt.claims) {
      verdicts.set(claim, objection === null ? verdictWithin(debt, claim) : { kind: "held", reason: objection });
      if (objection === null) debts.set(claim, debt);
    }
  }
  const standing = [...new Set(debts.values())];
  spreadContests(standing, index, debts);
  return {
    debts: standing as Debt<Of>[],
    verdictOf: (claim) => verdicts.get(claim) as Verdict,
    debtOf: (claim) => (debts.get(claim) ?? successorOf(claim, index, debts)) as Debt<Of> | null,
    namedBy: (credit) => namedBy(credit, index, debts) as Debt<Of>[],
  };
}

function verdictAlone(claim: Claim, notices: Notices): Verdict | null {
  const fate = notices.fateOf(claim);
  if (claim.refused || fate?.kind === "refused")
    return { kind: "refused", reason: fate?.kind === "refused" ? fate.reason : REFUSED };
  if (claim.decision === "dismissed") return { kind: "dismissed", reason: null };
  const doubt = claim.doubt ?? fate?.reason;
  const isUnidentified = claim.seller === UNIDENTIFIED || claim.buyer === UNIDENTIFIED;
  if (isUnidentified || (doubt !== undefined && claim.decision !== "released")) {
    return { kind: "held", reason: doubt ?? "a party has no id" };
  }
  if (claim.seller === claim.buyer) return { kind: "no-debt", reason: SAME_COMPANY };
  return claim.amount === 0 ? { kind: "no-debt", reason: ZERO_AMOUNT } : null;
}

function verdictWithin({ lead, conflicts, lookalikes }: Debt, claim: Claim): Verdict {
  if (claim === lead) return STANDS;
  if (!conflicts.has(claim) && !lookalikes.has(claim)) return DUPLICATE;
  const amount = `${formatAmount(BigInt(Math.abs(lead.amount)), lead.currency)} ${lead.currency}`;
  if (!conflicts.has(claim)) {
    const date = lead.issueDate === null ? "" : ` of ${lead.issueDate}`;
    return {
      kind: "held",
      reason: `it is likely a duplicate of ${lead.number}${date}, for ${amount} (${locate(lead)})`,
    };
  }
  const number = lead.number === claim.number ? "this number" : `the number ${lead.number}`;
  return {
    kind: "conflict",
    reason: `the seller already has ${number}, for ${amount} to ${lead.buyer} (${locate(lead)})`,
  };
}

function isVouchedFor(claim: Claim): boolean {
  return claim.transmission !== undefined || claim.decision === "released";
}

/** Table rows that show an invoice as it was refused, and not as it was sent again. */
function outdatedCopies(claims: readonly Claim[], refused: readonly Claim[]): Claim[] {
  if (refused.length === 0) return [];
  const [asRefused, asSent] = [new ClaimIndex(refused), new ClaimIndex(claims.filter(isVouchedFor))];
  const agreesWith = (index: ClaimIndex, claim: Claim): boolean =>
    index.versionsOf(claim).some((other) => agree(claim, other));
  return claims.filter((claim) => !isVouchedFor(claim) && agreesWith(asRefused, claim) && !agreesWith(asSent, claim));
}

/** A held invoice's copy under another spelling would be cleared in its place, and its credit note as a debt of the seller. */
function dependants(claims: readonly Claim[], held: readonly Claim[]): Claim[] {
  if (held.length === 0) return [];
  const index = new ClaimIndex(held);
  const isCopy = (claim: Claim): boolean =>
    !claim.isClosed && index.resembling(claim).some((other) => agree(claim, other));
  return claims.filter((claim) => claim.decision !== "released" && (correctsAny(claim, index) || isCopy(claim)));
}

function correctsAny({ seller, corrects = [] }: Claim, invoices: ClaimIndex): boolean {
  return corrects.some(({ number, issueDate }) =>
    invoices.invoicesNumbered(seller, number).some((invoice) => mayShareYear(invoice.issueDate, issueDate)),
  );
}

/** Gives the reason to hold a debt because of a refused invoice, if there is one. */
function refusalRules(refused: readonly Claim[], active: ClaimIndex): (debt: Debt) => string | null {
  const notSentAgain = new ClaimIndex(refused.filter((claim) => !active.sharingKey(claim).some(isVouchedFor)));
  const stranded = new ClaimIndex(
    refused.filter((claim) => claim.isUsed && !active.sharingKey(claim).some((other) => runsTheSameWay(claim, other))),
  );
  return ({ claims }) => {
    if (refused.length === 0 || claims.some(({ decision }) => decision === "released")) return null;
    const isCopy = !claims.some(isVouchedFor) && claims.some((claim) => notSentAgain.versionsOf(claim).length > 0);
    if (isCopy || claims.some((claim) => correctsAny(claim, notSentAgain))) return TOUCHES_REFUSED;
    const follows =
      claims.every(({ isUsed }) => !isUsed) && claims.some((claim) => stranded.sharingKey(claim).length > 0);
    return follows ? FOLLOWS_USED : null;
  };
}

function successorOf(claim: Claim, index: ClaimIndex, debts: ReadonlyMap<Claim, Debt>): Debt | null {
  const candidates = index.versionsOf(claim).flatMap((version) => debts.get(version) ?? []);
  return candidates.find(({ lead }) => runsTheSameWay(lead, claim)) ?? null;
}

/** What a credit note takes off its invoices depends on every amount among them, so one conflict keeps them all out. */
function spreadContests(standing: readonly Debt[], index: ClaimIndex, debts: ReadonlyMap<Claim, Debt>): void {
  const contested = new Set(standing.filter(({ isContested }) => isContested));
  if (contested.size === 0) return;
  const neighbours = new Map<Debt, Debt[]>();
  for (const [{ seller, corrects = [] }, credit] of debts) {
    for (const { number, issueDate } of corrects) {
      for (const claim of index.invoicesNumbered(seller, number)) {
        const invoice = debts.get(claim);
        if (!invoice || !mayShareYear(claim.issueDate, issueDate)) continue;
        addTo(neighbours, credit, invoice);
        addTo(neighbours, invoice, credit);
      }
    }
  }
  for (const debt of contested) {
    debt.isContested = true;
    for (const neighbour of neighbours.get(debt) ?? []) contested.add(neighbour);
  }
}

/** The earliest date that any claim gives the debt. */
export function dateOf({ claims }: Debt): string | null {
  return claims.flatMap(({ issueDate }) => issueDate ?? []).sort()[0] ?? null;
}

/** A reference that fits several invoices names the one of its exact date, or the only one not issued after the credit. */
function namedBy(credit: Debt, index: ClaimIndex, debts: ReadonlyMap<Claim, Debt>): Debt[] {
  const creditDate = dateOf(credit);
  const naming = credit.claims.filter((claim) => claim.corrects && !credit.conflicts.has(claim));
  const listOf = ({ corrects = [] }: Claim): string =>
    JSON.stringify(corrects.map((one) => [one.number, one.issueDate]));
  naming.sort((one, other) => (listOf(one) < listOf(other) ? -1 : 1));
  return naming.flatMap(({ seller, buyer, currency, corrects = [] }) =>
    corrects.flatMap((reference) => {
      const numbered = new Set(index.invoicesNumbered(seller, reference.number).flatMap((one) => debts.get(one) ?? []));
      const fitting = [...numbered].filter(
        (invoice) =>
          runsTheSameWay(invoice.lead, { ...credit.lead, seller, buyer, currency, amount: 1 }) &&
          mayShareYear(dateOf(invoice), reference.issueDate),
      );
      const sameDay = fitting.filter((invoice) => dateOf(invoice) === reference.issueDate);
      const earlier = fitting.filter((invoice) => creditDate !== null && (dateOf(invoice) ?? "") <= creditDate);
      return [fitting, sameDay, earlier].find(({ length }) => length === 1) ?? [];
    }),
  );
}
