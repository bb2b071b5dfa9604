import type { BacktestTerms, ReplayedNight } from "../../domain/backtest.js";
import { exposureLeft, roomLeft } from "../../domain/credit-limits.js";
import { dateOfDay } from "../../domain/dates.js";
import type { PaidDebt } from "../../domain/loan-terms.js";
import { addTo } from "../../domain/multimap.js";
import type { LedgerNetwork } from "../../domain/open-invoices.js";
import { answerQuestion } from "../../engine/answer-question.js";
import type { SolveOptions } from "../../engine/solve-options.js";
import { NetworkBuilder } from "../../graph/network-builder.js";
import { closingDay, type DatedDebts } from "./dated-debts.js";
import { ReplayedLoans } from "./replayed-loans.js";

export interface ReplayPlan {
  readonly debts: DatedDebts;
  /** The days that have a night, in order. */
  readonly nightDays: readonly number[];
  readonly options: SolveOptions;
  /** By company index; null when none has a limit. */
  readonly limits: Float64Array | null;
  readonly terms: BacktestTerms;
}

export interface Replayed {
  readonly nights: readonly ReplayedNight[];
  readonly dailyCapital: readonly bigint[];
  readonly loans: ReplayedLoans;
  /** What no night settled and no credit note took off, by invoice index. */
  readonly open: Float64Array;
}

/** Each day, credit notes take effect and due loans come back. Then, if it has a night, that is cleared and confirmed. */
export async function replay(plan: ReplayPlan, onNight: (date: string) => void): Promise<Replayed> {
  const { debts, nightDays, terms } = plan;
  const open = debts.network.amount.slice();
  const loans = new ReplayedLoans(terms.loans);
  const credits = debts.credits.toSorted((one, other) => other.day - one.day);
  const nights: ReplayedNight[] = [];
  const dailyCapital: bigint[] = [];
  for (let day = nightDays[0]; nights.length < nightDays.length; day++) {
    while ((credits.at(-1)?.day ?? Infinity) <= day) applyCredit(debts, open, credits.pop() as DatedCredit);
    loans.collect(day);
    if (day === nightDays[nights.length]) {
      onNight(dateOfDay(day));
      nights.push(await clearNight(plan, { day, open, loans, quick: nights.length >= (terms.fullNights ?? Infinity) }));
    }
    dailyCapital.push(loans.outstanding);
  }
  return { nights, dailyCapital, loans, open };
}

type DatedCredit = DatedDebts["credits"][number];

/** As in the ledger, what comes too late to lower its invoice stays a debt the other way. */
function applyCredit(debts: DatedDebts, open: Float64Array, { credit, invoice, amount, day }: DatedCredit): void {
  // An invoice that is paid late is in no night after its due date, but is still there to be lowered.
  if (day >= debts.paidDay[invoice] && day > debts.issueDay[invoice]) return;
  const taken = Math.min(amount, open[invoice], open[credit]);
  open[invoice] -= taken;
  open[credit] -= taken;
}

/** Takes what it settles off `open`, and adds what it lends to `loans`. */
async function clearNight(
  { debts, options, limits, terms }: ReplayPlan,
  { day, open, loans, quick }: { day: number; open: Float64Array; loans: ReplayedLoans; quick: boolean },
): Promise<ReplayedNight> {
  const { currency } = debts;
  const { network, invoiceIds, companyIds } = openOn(day, debts, open);
  const ownLimits = limits && Float64Array.from(companyIds, (id) => limits[id]);
  const question = {
    ...{ currency, network, quick, netting: false, rates: null },
    limits: ownLimits && roomLeft(ownLimits, (company) => loans.owedBy.get(companyIds[company]) ?? 0n),
    exposureRoom: terms.maxExposure === undefined ? null : exposureLeft(terms.maxExposure, currency, loans.outstanding),
  };
  const { total, settlement, financing, gap, settled, positions } = await answerQuestion(question, options, {
    mayBlock: true,
  });
  const invoices = invoiceIds.filter((_, place) => settled[place] > 0);
  const amounts = settled.filter((amount) => amount > 0);
  const paidBy = new Map<number, PaidDebt[]>();
  invoices.forEach((invoice, place) => {
    open[invoice] -= amounts[place];
    addTo(paidBy, debts.network.debtor[invoice], { dueDay: debts.dueDay[invoice], amount: BigInt(amounts[place]) });
  });
  companyIds.forEach((id, company) => {
    if (positions[company] < 0n) loans.lend(id, -positions[company], day, paidBy.get(id) ?? []);
  });
  const capital = loans.outstanding;
  return { date: dateOfDay(day), open: total, settlement, financing, capital, gap, invoices, amounts };
}

/** Numbered as a run numbers the ledger's invoices, so that the same seed gives the same answer. */
function openOn(day: number, debts: DatedDebts, open: Float64Array): LedgerNetwork {
  const invoices: number[] = [];
  for (let invoice = 0; invoice < open.length; invoice++) {
    if (open[invoice] > 0 && debts.issueDay[invoice] <= day && day < closingDay(debts, invoice)) invoices.push(invoice);
  }
  const sum = BigInt(invoices.reduce((total, invoice) => total + open[invoice], 0));
  const builder = new NetworkBuilder({ count: invoices.length, sum });
  const { debtor, creditor } = debts.network;
  for (const invoice of invoices) builder.add(invoice, debtor[invoice], creditor[invoice], open[invoice]);
  return builder.finish();
}
