import { assert } from "./errors.js";
import { addTo } from "./multimap.js";

export interface Loan {
  readonly proposalId: number;
  /** The company that it was lent to. */
  readonly companyId: number;
  /** The company that owes it now, which differs after a merge, and that company's code. */
  readonly borrowerId: number;
  readonly company: string;
  readonly currency: string;
  readonly outstanding: bigint;
}

/** Money that a company paid back. Its reference tells it from the company's other repayments. */
export interface Repayment {
  readonly companyId: number;
  readonly reference: string;
  readonly currency: string;
  readonly amount: bigint;
}

/** The share of a repayment that goes to one loan. */
export interface Instalment {
  /** As it stood just before. */
  readonly loan: Loan;
  readonly reference: string | null;
  readonly amount: bigint;
}

export type RepaymentOutcome =
  | { readonly outcome: "added" | "duplicate" }
  | { readonly outcome: "conflict"; readonly earlier: Repayment }
  | { readonly outcome: "rejected"; readonly outstanding: bigint };

/** Spreads repayments over each company's loans, the oldest first. */
export class LoanBook {
  readonly instalments: Instalment[] = [];
  readonly #loans = new Map<string, Loan[]>();
  readonly #recorded = new Map<string, Repayment>();

  /** The loans come oldest first. */
  constructor(loans: readonly Loan[], recorded: readonly Repayment[]) {
    for (const loan of loans) addTo(this.#loans, `${loan.borrowerId} ${loan.currency}`, loan);
    for (const repayment of recorded) this.#recorded.set(keyOf(repayment), repayment);
  }

  repay(repayment: Repayment): RepaymentOutcome {
    const { companyId, reference, currency, amount } = repayment;
    const earlier = this.#recorded.get(keyOf(repayment));
    if (earlier?.amount === amount && earlier.currency === currency) return { outcome: "duplicate" };
    if (earlier) return { outcome: "conflict", earlier };
    const account = this.#loans.get(`${companyId} ${currency}`) ?? [];
    const outstanding = account.reduce((sum, loan) => sum + loan.outstanding, 0n);
    if (amount > outstanding) return { outcome: "rejected", outstanding };
    let left = amount;
    for (const [index, loan] of account.entries()) {
      const closesLoan = left >= loan.outstanding;
      const share = closesLoan ? loan.outstanding : left;
      if (share > 0n) this.instalments.push({ loan, reference, amount: share });
      account[index] = { ...loan, outstanding: loan.outstanding - share };
      left -= share;
    }
    assert(left === 0n, "all of a repayment goes to loans");
    this.#recorded.set(keyOf(repayment), repayment);
    return { outcome: "added" };
  }
}

function keyOf({ companyId, reference }: Repayment): string {
  return `${companyId} ${reference}`;
}
