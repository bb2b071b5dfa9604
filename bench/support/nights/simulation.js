import assert from "node:assert/strict";
import { audit } from "./audit.js";
import { Corrections } from "./corrections.js";
import { Exchange } from "./exchange.js";
import { addTo, Model, openAmount } from "./model.js";
import { Operator } from "./operator.js";
import { Trade } from "./trade.js";

/** So many companies also trade under a second id, until an alias merges the two. */
const TWINS = 12;
const twinOf = (company) => company.replace("IT", "SM");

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
    this.trade.companies = this.trade.companies.map((_, index) => `IT${10_234_567_800 + index}`);
    this.corrections = new Corrections(this);
    this.exchange = new Exchange(this);
  }

  count(event, times = 1) {
    addTo(this.events, event, times);
  }

  async night(night, invoiceCount) {
    await this.#ingest(invoiceCount);
    await this.exchange.send(Math.ceil(invoiceCount / 8));
    await this.#run({ ...QUESTIONS[night % QUESTIONS.length], seed: night });
    await this.#pay(night);
    for (const deed of this.trade.some([this.#credit, this.#dispute, this.#setLimits, this.#merge], 2)) {
      await deed.call(this, night);
    }
    if (this.trade.next() < 0.3) await this.corrections.undoOne();
    for (const proposal of this.model.withStatus("proposed", "published")) await this.#act(proposal);
    await this.exchange.refuse();
    await this.exchange.release();
    if (this.trade.next() < 0.4) await this.corrections.reverseOne();
    await this.#repay(night);
    await audit(this.operator, this.model);
    for (let turn = 0; turn < 2; turn++) await this.corrections.undoOne();
    await audit(this.operator, this.model);
  }

  async verifyAll() {
    for (const id of this.model.proposals.keys()) await this.operator.verify(id);
    this.count("proposals verified", this.model.proposals.size);
    this.count("superseded", this.model.withStatus("superseded").length);
    return Object.fromEntries(this.events);
  }

  async #ingest(count) {
    const rows = [...this.model.invoices.values()].filter(({ file }) => !file);
    const again = this.trade.some(rows, this.trade.below(4));
    const fresh = this.invoices(count);
    const batchId = await this.operator.ingest([...fresh, ...again]);
    this.model.add(fresh);
    this.corrections.noteInvoices(batchId, fresh, again);
    this.count("invoices", count);
  }

  invoices(count) {
    const twins = this.trade.companies.slice(0, TWINS);
    const idOf = (company) => (twins.includes(company) && this.trade.next() < 0.3 ? twinOf(company) : company);
    return this.trade
      .invoices(count)
      .map((row) => ({ ...row, debtor: idOf(row.debtor), creditor: idOf(row.creditor) }));
  }

  async #merge() {
    const { model, operator } = this;
    const company = this.trade.pick(this.trade.companies.slice(0, TWINS));
    const alias = twinOf(company);
    if (model.aliases.has(alias)) return;
    const { batchId } = await operator.importAliases(operator.table([{ alias, company }]));
    if (model.loans.some(({ account }) => account.startsWith(alias))) this.count("merges of a company with loans");
    model.aliases.set(alias, company);
    const [own, theirs] = [`${company} EUR`, `${alias} EUR`];
    const taken = model.limits.has(theirs) && !model.limits.has(own) ? [[own, model.limits.get(theirs)]] : [];
    this.corrections.noteAlias(batchId, alias, new Map(taken));
    for (const [account, limit] of taken) model.limits.set(account, limit);
    this.count("merges");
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
    this.corrections.noteReductions(await this.operator.pay(payments), "paid", payments);
    this.count("payments", payments.length);
  }

  async #credit(night) {
    const invoice = this.trade.pick(this.model.clearable());
    const { number, debtor, creditor, currency } = invoice;
    const amount = 1 + this.trade.below(openAmount(invoice));
    const batchId = await this.operator.ingest([
      { number: `K${night}`, debtor, creditor, amount, currency, type: "credit note", corrects: number },
    ]);
    invoice.credited += amount;
    this.corrections.noteReductions(batchId, "credited", [{ invoice: number, amount }]);
    this.count("credit notes");
  }

  async #dispute() {
    const disputed = this.model.standing().filter((invoice) => invoice.disputed);
    const invoice = this.trade.pick(disputed.length > 1 ? disputed : this.model.clearable());
    invoice.disputed = !invoice.disputed;
    invoice.wasMarked = true;
    await this.operator.dispute(invoice.number, invoice.disputed);
    this.count("disputes opened or closed");
  }

  async #setLimits() {
    const ids = [...this.trade.companies, ...this.trade.companies.slice(0, TWINS).map(twinOf)];
    const companies = this.trade.some([...new Set(ids.map((id) => this.model.companyOf(id)))], 5);
    const limits = companies.map((company) => ({ company, limit: this.trade.below(1_500_000), currency: "EUR" }));
    const byAccount = new Map(limits.map(({ company, limit }) => [`${company} EUR`, limit]));
    this.corrections.noteLimits(await this.operator.setLimits(limits), byAccount);
    for (const [account, limit] of byAccount) this.model.limits.set(account, limit);
    this.count("limits set", limits.length);
  }

  async #repay(night) {
    const owing = [...this.model.loanTotals("amount").keys()].filter((account) => this.model.outstanding(account) > 0);
    const shares = [];
    const repayments = this.trade.some(owing, 12).map((account) => {
      const owed = this.model.outstanding(account);
      const amount = this.trade.pick([owed, 1 + this.trade.below(owed)]);
      const [company, currency] = account.split(" ");
      shares.push(...this.model.repay(account, amount));
      return { reference: `R${night}-${currency}`, company, amount, currency };
    });
    this.corrections.noteRepayments(await this.operator.repay([...repayments, ...repayments.slice(0, 1)]), shares);
    this.count("repayments", repayments.length);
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
      this.count("decisions refused");
      proposal = await this.#withdraw(proposal, {}, () => false);
    }
    assert.equal((await this.operator.decide(proposal.id, status)).repeated, false);
    if (this.trade.next() < 0.3) assert.equal((await this.operator.decide(proposal.id, status)).repeated, true);
    this.model.decide(proposal, status);
    this.corrections.noteDecision(proposal);
    this.count(status);
  }

  #object(proposal) {
    const number = this.trade.pick([...proposal.lines.keys()].filter((line) => this.model.isAsSeen(proposal, line)));
    if (number === undefined) return this.#withdraw(proposal, {}, () => false);
    const { debtor } = this.model.partiesOf(this.model.invoices.get(number));
    this.count("withdrawals");
    return this.trade.next() < 0.7
      ? this.#withdraw(proposal, { invoiceNumbers: [number] }, (invoice) => invoice.number === number)
      : this.#withdraw(proposal, { companies: [debtor] }, (invoice) =>
          Object.values(this.model.partiesOf(invoice)).includes(debtor),
        );
  }

  async #withdraw(proposal, names, isWithdrawn) {
    const pool = this.model.poolAfterWithdrawal(proposal, isWithdrawn);
    await this.operator.withdraw({ id: proposal.id, ...names });
    const [revised] = await this.operator.newProposals(this.model);
    const successor = this.model.propose(revised, { pool, options: proposal.options, replaces: proposal });
    this.corrections.noteDecision(successor);
    return successor;
  }
}

/** A long refusal names only its first obstacles, and counts the rest. */
function namesAll(message, obstacles) {
  const named = [...message.matchAll(/^ {2}([A-Z]+\d+) /gm)].map(([, name]) => name);
  const more = [...message.matchAll(/^ {2}and (\d+) more/gm)].reduce((sum, [, count]) => sum + Number(count), 0);
  return named.every((name) => obstacles.includes(name)) && named.length + more === obstacles.length;
}
