// What the ledger should hold, worked out the plainest way and with none of the product's code. Amounts are minor units.
import assert from "node:assert/strict";

export const sumOf = (items, amountOf) => [...items].reduce((sum, item) => sum + amountOf(item), 0);

export const openAmount = ({ amount, paid, credited, settled }) => amount - paid - credited - settled;

export function addTo(totals, key, amount) {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

export class Model {
  /** By number. */
  invoices = new Map();
  /** By id. */
  proposals = new Map();
  /** These three are by account: `company currency`. */
  limits = new Map();
  lent = new Map();
  repaid = new Map();

  add(invoices) {
    for (const invoice of invoices) {
      if (this.invoices.has(invoice.number)) continue;
      this.invoices.set(invoice.number, { ...invoice, paid: 0, credited: 0, settled: 0, disputed: false });
    }
  }

  clearable() {
    return [...this.invoices.values()].filter((invoice) => openAmount(invoice) > 0 && !invoice.disputed);
  }

  withStatus(...statuses) {
    return [...this.proposals.values()].filter(({ status }) => statuses.includes(status));
  }

  outstanding(account) {
    return (this.lent.get(account) ?? 0) - (this.repaid.get(account) ?? 0);
  }

  /** The open amount, by number, of each invoice that no published proposal but `own` has reserved. */
  pool(currency, own) {
    const others = this.withStatus("published").filter((proposal) => proposal !== own);
    const isFree = ({ number }) => !others.some(({ lines }) => lines.has(number));
    const free = this.clearable().filter((invoice) => invoice.currency === currency && isFree(invoice));
    return new Map(free.map((invoice) => [invoice.number, openAmount(invoice)]));
  }

  /** What is left of a proposal's own pool at today's amounts, less the invoices that are gone or `isWithdrawn`. */
  poolAfterWithdrawal(proposal, isWithdrawn) {
    const now = this.pool(proposal.currency, proposal);
    const stays = ([number, open]) => now.get(number) <= open && !isWithdrawn(this.invoices.get(number));
    return new Map([...proposal.pool].filter(stays).map(([number]) => [number, now.get(number)]));
  }

  /** Checks a proposal that the product made from `pool`, and takes it in. */
  propose({ id, currency, total, settlement, financing, lines }, { pool, options, replaces }) {
    const proposal = { id, currency, pool, options, lines, loans: this.#loansOf(lines, currency) };
    assert.equal(total, sumOf(pool.values(), Number), `proposal ${id} saw exactly the eligible debt`);
    assert.equal(settlement, sumOf(lines.values(), Number), `proposal ${id} settles what it says`);
    assert.equal(financing, sumOf(proposal.loans.values(), Number), `proposal ${id} lends what it says`);
    for (const [number, amount] of lines) {
      const fits = options.partial ? amount > 0 && amount <= pool.get(number) : amount === pool.get(number);
      assert.ok(fits, `proposal ${id} settles an amount of ${number} that is open`);
    }
    if (options.goal.budget) assert.ok(financing <= Number(options.goal.budget) * (currency === "JPY" ? 1 : 100));
    proposal.status = replaces?.status ?? "proposed";
    const old = replaces ?? this.withStatus("proposed").find((other) => other.currency === currency);
    if (old) old.status = "superseded";
    this.proposals.set(id, proposal);
    assert.deepEqual(this.obstacles(proposal), [], `proposal ${id} can be confirmed as soon as it is made`);
    return proposal;
  }

  /** The invoice numbers and companies for which the proposal must be refused. */
  obstacles(proposal) {
    const now = this.pool(proposal.currency, proposal);
    const changed = [...proposal.lines.keys()].filter((number) => now.get(number) !== proposal.pool.get(number));
    const others = this.withStatus("published").filter((other) => other !== proposal);
    const owed = (account) => this.outstanding(account) + sumOf(others, ({ loans }) => loans.get(account) ?? 0);
    const over = [...proposal.loans].filter(
      ([account, loan]) => loan + owed(account) > (this.limits.get(account) ?? Infinity),
    );
    return [...changed, ...over.map(([account]) => account.split(" ")[0])];
  }

  decide(proposal, status) {
    proposal.status = status;
    if (status !== "confirmed") return;
    for (const [number, amount] of proposal.lines) this.invoices.get(number).settled += amount;
    for (const [account, loan] of proposal.loans) addTo(this.lent, account, loan);
  }

  #loansOf(lines, currency) {
    const owes = new Map();
    for (const [number, amount] of lines) {
      const { debtor, creditor } = this.invoices.get(number);
      addTo(owes, `${debtor} ${currency}`, amount);
      addTo(owes, `${creditor} ${currency}`, -amount);
    }
    return new Map([...owes].filter(([, amount]) => amount > 0));
  }
}
