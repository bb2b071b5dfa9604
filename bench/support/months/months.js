import assert from "node:assert/strict";
import { addTo } from "../nights/model.js";
import { minor, Operator } from "../nights/operator.js";
import { dateOf, firstDayOf, World } from "./world.js";

const MONTHS = 12;
const QUESTIONS = [
  { goal: { inclusion: 0.4 }, strategy: "paper-remove" },
  { goal: { budget: "1500" }, partial: true },
];
const COLUMNS = {
  seller: ["number", "customer", "date", "currency", "amount", "corrects"],
  buyer: ["number", "supplier", "date", "currency", "amount", "corrects"],
};

/**
 * Plays a year in which every company sends both of its open-items lists each month, and a run is confirmed between.
 * After each step the ledger's open debts must be the true ones. Returns how often each thing happened.
 */
export async function playYear(env, { seed, companies, invoicesPerMonth }) {
  const year = new Year(env, seed, companies);
  for (let month = 0; month < MONTHS; month++) {
    try {
      await year.month(month, invoicesPerMonth);
    } catch (error) {
      error.message = `month ${month + 1} of seed ${seed}: ${error.message}`;
      throw error;
    }
  }
  return Object.fromEntries(year.events);
}

class Year {
  events = new Map();
  /** By `company currency`. */
  #lent = new Map();

  constructor(env, seed, companies) {
    this.operator = new Operator(env);
    this.world = new World(seed, companies, (event) => addTo(this.events, event, 1));
  }

  async month(month, invoiceCount) {
    const { world, operator } = this;
    const day = firstDayOf(month + 1) - 1;
    const payments = world.playMonth(month, invoiceCount);
    const books = world.trade.companies.flatMap((company) => ["seller", "buyer"].map((side) => ({ company, side })));
    const arrivals = [...books.map((book) => () => this.#send(book, day)), () => operator.tryToPay(payments)];
    while (arrivals.length > 0) await arrivals.splice(world.trade.below(arrivals.length), 1)[0]();
    await this.#audit(day, "after the lists");
    if (month % 3 === 1) await this.#sendWrongList(world.trade.pick(books), day);
    for (const { id } of await operator.run(QUESTIONS[month % QUESTIONS.length])) await this.#confirm(id, month + 1);
    await this.#audit(day, "after the confirmation");
  }

  async #send({ company, side }, day, spoil = (rows) => rows) {
    const path = this.operator.table(spoil(this.world.openItems(company, side, day)), COLUMNS[side]);
    const { counts, notes, batchId } = await this.operator.ingestList(path, { company, side, asOf: dateOf(day) });
    assert.equal(counts.held + counts.conflict + counts.rejected, 0, `every row is taken: ${JSON.stringify(notes)}`);
    addTo(this.events, "lists", 1);
    return batchId;
  }

  /** It lacks a third of its rows, halves the rest and has one too many. */
  async #sendWrongList(book, day) {
    const spoil = (rows) => [
      ...rows.filter((_, index) => index % 3 > 0).map((row) => ({ ...row, amount: Math.trunc(row.amount / 2) })),
      ...rows.slice(0, 1).map((row) => ({ ...row, number: "WRONG" })),
    ];
    await this.operator.undo(await this.#send(book, day + 1, spoil));
    addTo(this.events, "lists undone", 1);
    await this.#audit(day, "after the undo");
  }

  async #confirm(id, month) {
    await this.operator.decide(id, "confirmed");
    const [lines] = await this.operator.query(`select * from setoff.proposal_invoices where proposal_id = ${id}`);
    const items = new Map(this.world.items.map((item) => [keyOf(asDebt(item)), item]));
    const owes = new Map();
    for (const line of lines) {
      const [item, amount] = [items.get(keyOf(line)), minor(line.amount)];
      assert.ok(amount <= this.world.owed(item), `no more is settled of ${keyOf(line)} than is owed`);
      addTo(this.events, amount < this.world.owed(item) ? "settled in part" : "settled in full", 1);
      this.world.settle(item, amount, month);
      addTo(owes, `${line.debtor} ${item.currency}`, amount);
      addTo(owes, `${line.creditor} ${item.currency}`, -amount);
    }
    for (const [account, amount] of owes) if (amount > 0) addTo(this.#lent, account, amount);
  }

  async #audit(day, when) {
    const [open, pending, loans] = await this.operator.query(
      "select * from setoff.invoices where open_amount > 0",
      "select number, reason from setoff.documents where status = 'pending'",
      "select company || ' ' || currency as account, sum(amount) as amount from setoff.loans group by 1",
    );
    const found = open.map((row) => `${keyOf(row)}: ${minor(row.open_amount)} ${row.currency}`);
    const owed = this.world.debts(day).filter((item) => this.world.owed(item) > 0);
    const expected = owed.map((item) => `${keyOf(asDebt(item))}: ${this.world.owed(item)} ${item.currency}`);
    assert.deepEqual(pending, [], `nothing is held ${when}`);
    const differences = { found: without(found, expected), expected: without(expected, found) };
    assert.deepEqual(differences, { found: [], expected: [] }, `what is open ${when}: ${JSON.stringify(differences)}`);
    assert.equal(found.length, expected.length, `no debt is doubled ${when}`);
    assert.deepEqual(new Map(loans.map(({ account, amount }) => [account, minor(amount)])), this.#lent);
  }
}

function without(texts, others) {
  const known = new Set(others);
  return texts.filter((text) => !known.has(text));
}

function asDebt({ number, seller, buyer, isCredit }) {
  return isCredit ? { number, debtor: seller, creditor: buyer } : { number, debtor: buyer, creditor: seller };
}

/** The ledger may go by either side's spelling. */
function keyOf({ number, debtor, creditor }) {
  const [, letters, serial] = number.match(/^([a-z]+)\W*0*(\d*)$/i);
  return `${letters.toUpperCase()}${serial} from ${debtor} to ${creditor}`;
}
