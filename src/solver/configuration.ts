import type { Network } from "../domain/network.js";
import type { Problem } from "./problem.js";

/** A set of invoices settled in full, with its figures kept current. Every move and its evaluation cost O(1). */
export class Configuration {
  readonly network: Network;
  readonly selected: Uint8Array;
  /** By company: its net position plus its own cash, so that what is below zero is its loan. */
  readonly position: Float64Array;
  settlement = 0;
  financing = 0;
  /** The cash that companies use of their own. */
  payIn = 0;

  constructor(
    readonly problem: Problem,
    selected?: Uint8Array,
  ) {
    this.network = problem.network;
    this.selected = new Uint8Array(this.network.amount.length);
    this.position = new Float64Array(this.network.companyCount);
    if (problem.cash) this.position.set(problem.cash);
    if (selected) this.assign(selected);
  }

  /** What flipping the invoice would add to the settlement. */
  settlementChange(invoice: number): number {
    return this.selected[invoice] ? -this.network.amount[invoice] : this.network.amount[invoice];
  }

  /** What flipping the invoice would add to the financing. */
  financingChange(invoice: number): number {
    const moved = this.settlementChange(invoice);
    const debtor = this.position[this.network.debtor[invoice]];
    const creditor = this.position[this.network.creditor[invoice]];
    return loanFor(debtor - moved) - loanFor(debtor) + loanFor(creditor + moved) - loanFor(creditor);
  }

  /** Whether the company that the flip leaves poorer stays within its credit limit. */
  allowsFlip(invoice: number): boolean {
    const { limits } = this.problem;
    if (!limits) return true;
    const poorer = this.selected[invoice] ? this.network.creditor[invoice] : this.network.debtor[invoice];
    return this.network.amount[invoice] - this.position[poorer] <= limits[poorer];
  }

  flip(invoice: number): void {
    const moved = this.settlementChange(invoice);
    this.financing += this.financingChange(invoice);
    if (this.problem.cash) this.payIn += this.payInChange(invoice, this.problem.cash);
    this.settlement += moved;
    this.position[this.network.debtor[invoice]] -= moved;
    this.position[this.network.creditor[invoice]] += moved;
    this.selected[invoice] ^= 1;
  }

  assign(selected: Uint8Array): void {
    for (let invoice = 0; invoice < selected.length; invoice++) {
      if (selected[invoice] !== this.selected[invoice]) this.flip(invoice);
    }
  }

  meetsTarget(): boolean {
    const { target } = this.problem;
    return target.kind === "settlement" ? this.settlement >= target.atLeast : this.financing <= target.atMost;
  }

  private payInChange(invoice: number, cash: Float64Array): number {
    const moved = this.settlementChange(invoice);
    const [debtor, creditor] = [this.network.debtor[invoice], this.network.creditor[invoice]];
    const [payer, payee] = [this.position[debtor] - cash[debtor], this.position[creditor] - cash[creditor]];
    const shortfallChange = loanFor(payer - moved) - loanFor(payer) + loanFor(payee + moved) - loanFor(payee);
    return shortfallChange - this.financingChange(invoice);
  }
}

/** What a company with this net position borrows. */
export function loanFor(position: number): number {
  return position < 0 ? -position : 0;
}
