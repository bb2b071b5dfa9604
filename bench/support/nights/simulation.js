import assert from "node:assert/strict";
import { audit } from "./audit.js";
import { addTo, Model, openAmount } from "./model.js";
import { Operator } from "./operator.js";
import { Trade } from "./trade.js";

const QUESTIONS = [
  { goal: { inclusion: 0.4 }, strategy: "paper-add" },
  { goal: { budget: "4000" }, partial: true },
  { goal: { inclusion: 0.6 }, strategy: "paper-remove" },
  { goal: { budget: "9000" }, strategy: "paper-add" },
  { goal: { inclusion: 0.5 }, partial: true },
  { goal: { budget: "6000" }, strategy: "paper-remove" },
  { goal: { inclusion: 0.4 }, strategy: "best" },
];

/** Plays seeded nights and days against the stores, auditing each. Returns how often each thing happened. */
export async function simulate(env, { seed, nights, invoicesPerNight }) {
  const simulation = new Simulation(env, seed);
  for (let night = 0; night < nights; night++) {
    try {
      await simulation.night(night, invoicesPerNight);
    } catch (error) {
      error.message = `night ${night + 1} of seed ${seed}: ${error.message}`;
      throw error;
    }
  }
  return simulation.verifyAll();
}

class Simulation {
  model = new Model();
  events = new Map();

  constructor(env, seed) {
    this.operator = new Operator(env);
    this.trade = new Trade(seed, { companies: 30, currencies: ["EUR", "EUR", "EUR", "JPY"] });
  }

  async night(night, invoiceCount) {
    await this.#ingest(invoiceCount);
    await this.#run({ ...QUESTIONS[night % QUESTIONS.length], seed: night });
    await this.#pay(night);
    await this.trade.pick([this.#credit, this.#dispute, this.#setLimits]).call(this, night);
    for (const proposal of this.model.withStatus("proposed", "published")) await this.#act(proposal);
    await this.#repay(night);
    await audit(this.operator, this.model);
  }

  async verifyAll() {
    for (const id of this.model.proposals.keys()) await this.operator.verify(id);
    addTo(this.events, "proposals verified", this.model.proposals.size);
    addTo(this.events, "superseded", this.model.withStatus("superseded").length);
    return Object.fromEntries(this.events);
  }

  async #ingest(count) {
    const again = this.trade.some([...this.model.invoices.values()], 3);
    const invoices = [...this.trade.invoices(count), ...again];
    await this.operator.ingest(invoices);
    this.model.add(invoices);
    addTo(this.events, "invoices", count);
  }

  async #run(options) {
    const pools = new Map(["EUR", "JPY"].map((currency) => [currency, this.model.pool(currency)]));
    await this.operator.run(options);
    const proposals = await this.operator.newProposals(this.model);
    const currencies = [...pools.keys()].filter((currency) => pools.get(currency).size > 0);
    assert.deepEqual(
      proposals.map(({ currency }) => currency),
      currencies,
    );
    for (const proposal of proposals) this.model.propose(proposal, { pool: pools.get(proposal.currency), options });
  }

  async #pay(night) {
    const payments = this.trade.some(this.model.clearable(), this.trade.below(5)).map((invoice) => {
      const amount = this.trade.pick([openAmount(invoice), 1 + this.trade.below(openAmount(invoice))]);
      invoice.paid += amount;
      return { invoice: invoice.number, amount, currency: invoice.currency, payment_id: `P${night}` };
    });
    await this.operator.pay(payments);
    addTo(this.events, "payments", payments.length);
  }

  async #credit(night) {
    const invoice = this.trade.pick(this.model.clearable());
    const { number, debtor, creditor, currency } = invoice;
    const amount = 1 + this.trade.below(openAmount(invoice));
    await this.operator.ingest([
      { number: `K${night}`, debtor, creditor, amount, currency, type: "credit note", corrects: number },
    ]);
    invoice.credited += amount;
    addTo(this.events, "credit notes", 1);
  }

  async #dispute() {
    const disputed = [...this.model.invoices.values()].filter((invoice) => invoice.disputed);
    const invoice = this.trade.pick(disputed.length > 1 ? disputed : this.model.clearable());
    invoice.disputed = !invoice.disputed;
    await this.operator.dispute(invoice.number, invoice.disputed);
    addTo(this.events, "disputes opened or closed", 1);
  }

  async #setLimits() {
    const companies = this.trade.some(this.trade.companies, 5);
    const limits = companies.map((company) => ({ company, limit: this.trade.below(1_500_000), currency: "EUR" }));
    await this.operator.setLimits(limits);
    for (const { company, limit } of limits) this.model.limits.set(`${company} EUR`, limit);
    addTo(this.events, "limits set", limits.length);
  }

  async #repay(night) {
    const owing = [...this.model.lent.keys()].filter((account) => this.model.outstanding(account) > 0);
    const repayments = this.trade.some(owing, 12).map((account) => {
      const owed = this.model.outstanding(account);
      const amount = this.trade.pick([owed, 1 + this.trade.below(owed)]);
      const [company, currency] = account.split(" ");
      addTo(this.model.repaid, account, amount);
      return { reference: `R${night}-${currency}`, company, amount, currency };
    });
    await this.operator.repay([...repayments, ...repayments.slice(0, 1)]);
    addTo(this.events, "repayments", repayments.length);
  }

  async #act(first) {
    let proposal = first;
    while (proposal.lines.size > 0 && this.trade.next() < 0.3) proposal = await this.#object(proposal);
    const status = this.trade.pick([
      "confirmed",
      "confirmed",
      "confirmed",
      "published",
      "published",
      "cancelled",
      null,
    ]);
    if (status === null || status === proposal.status) return;
    const obstacles = status === "cancelled" ? [] : this.model.obstacles(proposal);
    if (obstacles.length > 0) {
      await assert.rejects(this.operator.decide(proposal.id, status), ({ message }) => namesAll(message, obstacles));
      addTo(this.events, "refusals", 1);
      proposal = await this.#withdraw(proposal, {}, () => false);
    }
    assert.equal((await this.operator.decide(proposal.id, status)).repeated, false);
    if (this.trade.next() < 0.3) assert.equal((await this.operator.decide(proposal.id, status)).repeated, true);
    this.model.decide(proposal, status);
    addTo(this.events, status, 1);
  }

  #object(proposal) {
    const { number, debtor } = this.model.invoices.get(this.trade.pick([...proposal.lines.keys()]));
    addTo(this.events, "withdrawals", 1);
    return this.trade.next() < 0.7
      ? this.#withdraw(proposal, { invoiceNumbers: [number] }, (invoice) => invoice.number === number)
      : this.#withdraw(proposal, { companies: [debtor] }, (invoice) =>
          [invoice.debtor, invoice.creditor].includes(debtor),
        );
  }

  async #withdraw(proposal, names, isWithdrawn) {
    const pool = this.model.poolAfterWithdrawal(proposal, isWithdrawn);
    await this.operator.withdraw({ id: proposal.id, ...names });
    const [revised] = await this.operator.newProposals(this.model);
    return this.model.propose(revised, { pool, options: proposal.options, replaces: proposal });
  }
}

/** A long refusal names only its first obstacles, and counts the rest. */
function namesAll(message, obstacles) {
  const named = [...message.matchAll(/^ {2}([NC]\d+) /gm)].map(([, name]) => name);
  const more = [...message.matchAll(/^ {2}and (\d+) more/gm)].reduce((sum, [, count]) => sum + Number(count), 0);
  return named.every((name) => obstacles.includes(name)) && named.length + more === obstacles.length;
}
