import { type Balance, balanceOf, balancesOf } from "../../domain/admission/balances.js";
import { reporterOf, runsTheSameWay } from "../../domain/admission/claim.js";
import type { Debt } from "../../domain/admission/debts.js";
import { type Judgement, TOUCHES_REFUSED, type Verdict } from "../../domain/admission/judge.js";
import { assert } from "../../domain/errors.js";
import { addTo } from "../../domain/multimap.js";
import { type Events, historyOf, type ListingRow, ownSettled, type StoredHistory } from "./events.js";
import { type Family, type InvoiceState, rowOf, type StoredClaim, type StoredInvoice } from "./family.js";

/** What a family's rows must become. */
export interface Plan {
  readonly invoices: Map<StoredInvoice, InvoiceState>;
  readonly paid: { readonly history: StoredHistory; readonly balance: Balance }[];
  readonly applications: { readonly credit_id: number; readonly invoice_id: number; readonly amount: number }[];
  /** The listings that have not been tied to their invoice yet. */
  readonly listings: { readonly listing: ListingRow; readonly row: StoredInvoice; readonly settled: number }[];
}

const DISPUTED = "the exchange system refused an invoice with this number; reopen it if that was sent again";
const NOTHING = { paid: 0, paid_by_list: 0, credited: 0, contested: false, seller_figure: null, buyer_figure: null };

/** Works out every derived column. Each debt's lead must have its row by now. */
export function planOf(family: Family, judgement: Judgement<StoredClaim>, events: Events): Plan {
  const plan: Plan = { invoices: new Map(), paid: [], applications: [], listings: [] };
  const lineages = new Map<Debt<StoredClaim> | null, StoredClaim[]>();
  for (const claim of family.stored) {
    const debt = judgement.debtOf(claim);
    addTo(lineages, debt && runsTheSameWay(claim, debt.lead) ? debt : null, claim);
  }
  const lineageOf = (debt: Debt<StoredClaim>): StoredClaim[] => lineages.get(debt) ?? [];
  const histories = new Map(
    judgement.debts.map((debt) => {
      const rows = lineageOf(debt).flatMap((claim) => claim.rows);
      const isCancelled = markedRow(debt, lineageOf(debt), judgement)?.given_mark === "cancelled";
      return [debt, historyOf(rows, lineageOf(debt), events, isCancelled)];
    }),
  );
  const { balances, applications } = balancesOf(judgement, (debt) => histories.get(debt) as StoredHistory);
  for (const [debt, balance] of balances) {
    const history = histories.get(debt) as StoredHistory;
    planDebt(plan, debt, lineageOf(debt), { history, balance, judgement, events });
  }
  const held = new Set(judgement.debts.map((debt) => slotOf(liveRowOf(debt))));
  for (const claim of lineages.get(null) ?? []) planAlone(plan, claim, judgement.verdictOf(claim), events, held);
  for (const row of family.undoneRows) {
    plan.invoices.set(row, { ...row, ...NOTHING, settled: ownSettled(row), carried: 0, successor_id: null });
  }
  for (const { credit, invoice, amount } of applications) {
    plan.applications.push({ credit_id: liveRowOf(credit).id, invoice_id: liveRowOf(invoice).id, amount });
  }
  const settledIn = (states: Iterable<InvoiceState>): bigint =>
    [...states].reduce((sum, { settled, carried }) => sum + BigInt(settled - carried), 0n);
  assert(
    settledIn(plan.invoices.keys()) === settledIn(plan.invoices.values()),
    "a review settles and unsettles nothing",
  );
  assert(
    [...plan.invoices.values()].reduce((sum, { carried }) => sum + carried, 0) === 0,
    "what is carried comes from somewhere",
  );
  return plan;
}

export function liveRowOf({ lead }: Debt<StoredClaim>): StoredInvoice {
  const row = rowOf(lead);
  assert(row, "every debt has a row");
  return row;
}

/** A person's mark on any version holds for the debt. A cancelled invoice that was then refused is sent again as new. */
function markedRow(
  debt: Debt<StoredClaim>,
  lineage: readonly StoredClaim[],
  { verdictOf }: Judgement<StoredClaim>,
): StoredInvoice | undefined {
  const agreeing = debt.claims.filter((claim) => !debt.conflicts.has(claim)).flatMap(({ rows }) => rows);
  const refused = lineage.filter((claim) => verdictOf(claim).kind === "refused").flatMap(({ rows }) => rows);
  return (
    agreeing.find((row) => row.given_mark === "cancelled") ??
    [...agreeing, ...refused].find((row) => row.given_mark === "disputed")
  );
}

function planDebt(
  plan: Plan,
  debt: Debt<StoredClaim>,
  lineage: readonly StoredClaim[],
  found: { history: StoredHistory; balance: Balance; judgement: Judgement<StoredClaim>; events: Events },
): void {
  const { history, balance, judgement, events } = found;
  const live = liveRowOf(debt);
  const marked = markedRow(debt, lineage, judgement);
  const figureOf = (company: string): number | null => {
    const reported = debt.claims.findLast((claim) => reporterOf(claim) === company);
    const listed = history.listed.find(({ reporter }) => reporter === company);
    return listed?.open ?? (reported ? Math.abs(reported.amount) : null);
  };
  let toCarry = balance.settled - ownSettled(live);
  plan.paid.push({ history, balance });
  plan.invoices.set(live, {
    mark: marked?.given_mark ?? null,
    mark_reason: marked?.given_reason ?? null,
    paid: paidIn(balance),
    paid_by_list: balance.paidByList,
    credited: balance.credited,
    settled: balance.settled,
    carried: toCarry,
    contested: debt.isContested,
    successor_id: null,
    document_id: debt.lead.document?.id ?? null,
    seller_figure: figureOf(debt.lead.seller),
    buyer_figure: figureOf(debt.lead.buyer),
  });
  for (const claim of lineage) {
    for (const row of claim.rows) {
      if (row === live) continue;
      const moved = Math.min(toCarry, ownSettled(row));
      toCarry -= moved;
      const retired = retiredState(row, claim, judgement.verdictOf(claim));
      plan.invoices.set(row, {
        ...retired,
        settled: ownSettled(row) - moved,
        carried: 0 - moved,
        successor_id: live.id,
      });
    }
    for (const listing of (claim.document && events.listings.get(claim.document.id)) ?? []) {
      if (listing.settledThen === null) plan.listings.push({ listing, row: live, settled: balance.settled });
    }
  }
}

/** A row with no successor keeps what was paid or settled of it. */
function planAlone(plan: Plan, claim: StoredClaim, verdict: Verdict, events: Events, held: Set<string>): void {
  for (const row of claim.rows) {
    const history = historyOf([row], [], events, false);
    const balance = balanceOf(Math.abs(row.amount ?? 0), history);
    const state = { ...retiredState(row, claim, verdict), paid: paidIn(balance) };
    const isCopyOfRefused = verdict.reason === TOUCHES_REFUSED && !claim.corrects && row === rowOf(claim);
    const keepsNumber = isCopyOfRefused && held.size < held.add(slotOf(row)).size;
    const disputed = { mark: row.given_mark ?? "disputed", mark_reason: row.given_mark ? row.given_reason : DISPUTED };
    plan.paid.push({ history, balance });
    plan.invoices.set(row, keepsNumber ? { ...state, ...disputed } : state);
  }
}

function retiredState(row: StoredInvoice, claim: StoredClaim, { kind, reason }: Verdict): InvoiceState {
  const mark = kind === "refused" || (reason === TOUCHES_REFUSED && claim.corrects) ? "refused" : "replaced";
  const why = (): string => {
    if (kind === "dismissed") return "it was dismissed, or a conflicting document was released in its place";
    if (kind !== "refused" && row !== rowOf(claim)) return "one of its parties now stands for another company";
    return reason ?? "another document stands for the same invoice";
  };
  return {
    ...NOTHING,
    mark,
    mark_reason: (row.mark === mark && row.mark_reason) || why(),
    settled: ownSettled(row),
    carried: 0,
    successor_id: null,
    document_id: claim.document?.id ?? null,
  };
}

function paidIn({ applied, paidByList }: Balance): number {
  return applied.reduce((sum, share) => sum + share, paidByList);
}

/** The ledger's unique index lets only one row hold each of these. */
function slotOf({ seller, number, amount, issue_date }: StoredInvoice): string {
  return [seller, number, (amount ?? 0) < 0, issue_date].join("\0");
}
