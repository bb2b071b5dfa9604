import { Random } from "../../../dist/solver/random.js";

/** Seeded chance, and invoices among a few companies of which the first trade the most. */
export class Trade extends Random {
  #issued = 0;

  constructor(seed, { companies, currencies }) {
    super(seed);
    this.companies = Array.from({ length: companies }, (_, company) => `C${company}`);
    this.currencies = currencies;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Up to `count` different items. */
  some(items, count) {
    return [...new Set(Array.from({ length: Math.min(count, items.length) }, () => this.pick(items)))];
  }

  invoices(count) {
    return Array.from({ length: count }, () => {
      const debtor = this.companies[Math.floor(this.next() ** 2 * this.companies.length)];
      const creditor = this.pick(this.companies.filter((company) => company !== debtor));
      const amount = Math.floor(10 ** (3 + 3 * this.next()));
      return { number: `N${++this.#issued}`, debtor, creditor, amount, currency: this.pick(this.currencies) };
    });
  }
}
