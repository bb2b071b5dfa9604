// What the ledger should hold, worked out the plainest way and with none of the product's code. Amounts are minor units.
import assert from "node:assert/strict";

export const sumOf = (items, amountOf) => [...items].reduce((sum, item) => sum + amountOf(item), 0);

/** An invoice sent again for less may have been paid or settled beyond its amount. Settlements then count first. */
export function balanceOf({ amount, paid, credited, settled }) {
  const counted = { settled: Math.min(settled, amount), credited };
  counted.paid = Math.min(paid, amount - counted.settled - credited);
  return { ...counted, open: amount - counted.settled - credited - counted.paid };
}

export const openAmount = (invoice) => balanceOf(invoice).open;

export function addTo(totals, key, amount) {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

export class Model {
  /** By number. The parties are as they were sent. One that `isOut` is refused or held. */
  invoices = new Map();
  /** By id. */
  proposals = new Map();
  /** By account: `company currency`. */
  limits = new Map();
  aliases = new Map();
  /** The oldest first, each under the account that borrowed. */
  loans = [];

  add(invoices) {
    for (const invoice of invoices) {
      if (this.invoices.has(invoice.number)) continue;
      this.invoices.set(invoice.number, { ...invoice, paid: 0, credited: 0, settled: 0, disputed: false });
    }
  }

  companyOf(id) {
    return this.aliases.get(id) ?? id;
  }

  accountOf(account) {
    return account.replace(/^\S+/, (id) => this.companyOf(id));
  }

  partiesOf({ debtor, creditor }) {
    return { debtor: this.companyOf(debtor), creditor: this.companyOf(creditor) };
  }

  /** To a proposal, an invoice that was sent again or moved to another company is another invoice. */
  versionOf(number) {
    const invoice = this.invoices.get(number);
    return invoice && !invoice.isOut ? [invoice.file, ...Object.values(this.partiesOf(invoice))].join() : null;
  }

  standing() {
    return [...this.invoices.values()].filter(({ isOut }) => !isOut);
  }

  clearable() {
    return this.standing().filter((invoice) => openAmount(invoice) > 0 && !invoice.disputed);
  }

  /** The loans' `amount` or `repaid`, by account. */
  loanTotals(field) {
    const totals = new Map();
    for (const loan of this.loans) if (loan[field] > 0) addTo(totals, this.accountOf(loan.account), loan[field]);
    return totals;
  }

  loansOwedBy(account) {
    return this.loans.filter((loan) => this.accountOf(loan.account) === account && loan.repaid < loan.amount);
  }

  /** Pays the oldest loans first. Gives what each got. */
  repay(account, amount) {
    let left = amount;
    const shares = this.loansOwedBy(account).map((loan) => {
      const share = Math.min(left, loan.amount - loan.repaid);
      loan.repaid += share;
      left -= share;
      return { loan, share };
    });
    return shares.filter(({ share }) => share > 0);
  }

  withStatus(...statuses) {
    return [...this.proposals.values()].filter(({ status }) => statuses.includes(status));
  }

  outstanding(account) {
    return sumOf(this.loansOwedBy(account), ({ amount, repaid }) => amount - repaid);
  }

  /** The open amount, by number, of each invoice that no published proposal but `own` has reserved. */
  pool(currency, own) {
    const others = this.withStatus("published").filter((proposal) => proposal !== own);
    const isFree = ({ number }) => !others.some((other) => other.lines.has(number) && this.isAsSeen(other, number));
    const free = this.clearable().filter((invoice) => invoice.currency === currency && isFree(invoice));
    return new Map(free.map((invoice) => [invoice.number, openAmount(invoice)]));
  }

  isAsSeen(proposal, number) {
    return proposal.versions.get(number) === this.versionOf(number);
  }

  /** What is left of a proposal's own pool at today's amounts, less the invoices that are gone or `isWithdrawn`. */
  poolAfterWithdrawal(proposal, isWithdrawn) {
    const now = this.pool(proposal.currency, proposal);
    const stays = ([number, open]) =>
      now.get(number) <= open && this.isAsSeen(proposal, number) && !isWithdrawn(this.invoices.get(number));
    return new Map([...proposal.pool].filter(stays).map(([number]) => [number, now.get(number)]));
  }

  /** Checks a proposal that the product made from `pool`, and takes it in. */
  propose({ id, currency, total, settlement, financing, lines }, { pool, options, replaces }) {
    const proposal = { id, currency, pool, options, lines, loans: this.#loansOf(lines, currency) };
    proposal.versions = new Map([...pool.keys()].map((number) => [number, this.versionOf(number)]));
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
    const changed = [...proposal.lines.keys()].filter(
      (number) => now.get(number) !== proposal.pool.get(number) || !this.isAsSeen(proposal, number),
    );
    const promised = new Map();
    for (const { loans } of new Set([proposal, ...this.withStatus("published")])) {
      for (const [account, loan] of loans) addTo(promised, this.accountOf(account), loan);
    }
    const over = [...new Set([...proposal.loans.keys()].map((account) => this.accountOf(account)))].filter(
      (account) => promised.get(account) + this.outstanding(account) > (this.limits.get(account) ?? Infinity),
    );
    return [...changed, ...over.map((account) => account.split(" ")[0])];
  }

  decide(proposal, status) {
    proposal.status = status;
    if (status === "reversed") {
      for (const [number, amount] of proposal.lines) this.invoices.get(number).settled -= amount;
      this.loans = this.loans.filter((loan) => loan.proposal !== proposal);
    }
    if (status !== "confirmed") return;
    for (const [number, amount] of proposal.lines) this.invoices.get(number).settled += amount;
    for (const [account, amount] of proposal.loans) this.loans.push({ proposal, account, amount, repaid: 0 });
  }

  #loansOf(lines, currency) {
    const owes = new Map();
    for (const [number, amount] of lines) {
      const { debtor, creditor } = this.partiesOf(this.invoices.get(number));
      addTo(owes, `${debtor} ${currency}`, amount);
      addTo(owes, `${creditor} ${currency}`, -amount);
    }
    return new Map([...owes].filter(([, amount]) => amount > 0));
  }
}
