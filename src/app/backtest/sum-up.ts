import type { Backtest, NightlyPolicy } from "../../domain/backtest.js";
import { YEAR_DAYS } from "../../domain/loan-terms.js";
import { closingDay } from "./dated-debts.js";
import type { Replayed, ReplayPlan } from "./replay.js";

/** `untilDay` ends the period whose debt is the total. It is the same for every policy, so that their shares compare. */
export function sumUp(policy: NightlyPolicy, plan: ReplayPlan, replayed: Replayed, untilDay: number): Backtest {
  const { nights, dailyCapital, loans } = replayed;
  const peakCapital = dailyCapital.toSorted((one, other) => Number(other - one))[0];
  const yearlyReturnOn = (capitalDays: number): number | null =>
    peakCapital === 0n ? null : (Number(loans.interest + loans.fees) * YEAR_DAYS) / capitalDays;
  const committedDays = Math.max(dailyCapital.length, loans.lastDueDay - plan.nightDays[0]);
  return {
    ...{ ...policy, debts: plan.debts, nights, dailyCapital, peakCapital, interest: loans.interest, fees: loans.fees },
    ...debtOfPeriod(plan, replayed, untilDay),
    ...settledBy(plan, replayed),
    financing: sum(nights.map(({ financing }) => financing)),
    meanCapital: sum(dailyCapital) / BigInt(dailyCapital.length),
    borrowers: loans.owedBy.size,
    returnOnCapital: yearlyReturnOn(Number(loans.capitalDays)),
    returnOnPeak: yearlyReturnOn(Number(peakCapital) * committedDays),
  };
}

/** What was open when the period began or was issued in it, less what its credit notes took off. */
function debtOfPeriod(
  { debts, nightDays }: ReplayPlan,
  { nights, open }: Replayed,
  untilDay: number,
): Pick<Backtest, "total" | "companies"> {
  const { network, issueDay } = debts;
  const owed = open.slice();
  for (const { invoices, amounts } of nights) {
    for (const [place, invoice] of invoices.entries()) owed[invoice] += amounts[place];
  }
  const companies = new Set<number>();
  let total = 0;
  owed.forEach((amount, invoice) => {
    const isOver = issueDay[invoice] < nightDays[0] && closingDay(debts, invoice) <= nightDays[0];
    if (isOver || issueDay[invoice] > untilDay) return;
    total += amount;
    companies.add(network.debtor[invoice]).add(network.creditor[invoice]);
  });
  return { total: BigInt(total), companies: companies.size };
}

function settledBy(
  { debts, nightDays }: ReplayPlan,
  { nights }: Replayed,
): Pick<Backtest, "settlement" | "invoices" | "companiesServed" | "daysSooner"> {
  const [settled, served] = [new Set<number>(), new Set<number>()];
  let amountDays = 0;
  nights.forEach(({ invoices, amounts }, night) => {
    invoices.forEach((invoice, place) => {
      settled.add(invoice);
      served.add(debts.network.debtor[invoice]).add(debts.network.creditor[invoice]);
      amountDays += amounts[place] * (debts.paidDay[invoice] - nightDays[night]);
    });
  });
  const settlement = sum(nights.map((night) => night.settlement));
  const daysSooner = settlement === 0n ? null : amountDays / Number(settlement);
  return { settlement, invoices: settled.size, companiesServed: served.size, daysSooner };
}

function sum(amounts: readonly bigint[]): bigint {
  return amounts.reduce((total, amount) => total + amount, 0n);
}
