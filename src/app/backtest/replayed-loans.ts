import { feeOn, type LoanPart, type LoanTerms, type PaidDebt, partsOfLoan } from "../../domain/loan-terms.js";
import { addTo } from "../../domain/multimap.js";

/** The funder's loans in a replay, in which every one is repaid on the day that it is due. */
export class ReplayedLoans {
  outstanding = 0n;
  interest = 0n;
  fees = 0n;
  /** Each unit lent, times the days for which it is out. */
  capitalDays = 0n;
  lastDueDay = -Infinity;
  /** What each company that ever borrowed owes now. */
  readonly owedBy = new Map<number, bigint>();
  private readonly dueOn = new Map<number, (LoanPart & { company: number })[]>();

  constructor(private readonly terms: LoanTerms) {}

  lend(company: number, principal: bigint, day: number, paid: readonly PaidDebt[]): void {
    this.change(company, principal);
    this.fees += feeOn(principal, this.terms);
    for (const part of partsOfLoan(principal, day, paid, this.terms)) {
      addTo(this.dueOn, part.dueDay, { ...part, company });
      this.interest += part.interest;
      this.capitalDays += part.principal * BigInt(part.dueDay - day);
      this.lastDueDay = Math.max(this.lastDueDay, part.dueDay);
    }
  }

  /** To be called for every day in turn. */
  collect(day: number): void {
    for (const { company, principal } of this.dueOn.get(day) ?? []) this.change(company, -principal);
    this.dueOn.delete(day);
  }

  private change(company: number, amount: bigint): void {
    this.owedBy.set(company, (this.owedBy.get(company) ?? 0n) + amount);
    this.outstanding += amount;
  }
}
