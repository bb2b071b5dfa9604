export interface Loan {
  readonly proposalId: number;
  readonly companyId: number;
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
export interface Instalment extends Omit<Repayment, "currency"> {
  readonly proposalId: number;
}

export type RepaymentOutcome =
  | { readonly outcome: "added" | "duplicate" }
  | { readonly outcome: "conflict"; readonly earlier: Repayment }
  | { readonly outcome: "rejected"; readonly outstanding: bigint };

/** Spreads repayments over each company's loans, the oldest first. */
export class LoanBook {
  readonly instalments: Instalment[] = [];
  readonly #loans = new Map<string, { proposalId: number; outstanding: bigint }[]>();
  readonly #recorded = new Map<string, Repayment>();

  /** The loans come oldest first. */
  constructor(loans: readonly Loan[], recorded: readonly Repayment[]) {
    for (const { companyId, currency, proposalId, outstanding } of loans) {
      const account = this.#loans.get(`${companyId} ${currency}`) ?? [];
      account.push({ proposalId, outstanding });
      this.#loans.set(`${companyId} ${currency}`, account);
    }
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
    for (const loan of account) {
      const closesLoan = left >= loan.outstanding;
      const share = closesLoan ? loan.outstanding : left;
      if (share > 0n) this.instalments.push({ proposalId: loan.proposalId, companyId, reference, amount: share });
      loan.outstanding -= share;
      left -= share;
    }
    this.#recorded.set(keyOf(repayment), repayment);
    return { outcome: "added" };
  }
}

function keyOf({ companyId, reference }: Repayment): string {
  return `${companyId} ${reference}`;
}
