import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { audit, auditLedger } from "./audit.js";
import { startCommand } from "./command.js";
import { Model, openAmount } from "./model.js";
import { Operator } from "./operator.js";
import { Trade } from "./trade.js";

const INVOICES_PER_ROUND = 100;
const OPTIONS = { goal: { inclusion: 0.8 }, strategy: "paper-remove" };
const RUN_ARGUMENTS = ["run", "--inclusion", OPTIONS.goal.inclusion, "--strategy", OPTIONS.strategy];
const OTHER_SESSIONS = `
  select from pg_stat_activity
  where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()`;

/** An undo takes back the batch just before it. */
const EVERY_COMMAND = [
  ...["ingest", "run", "confirm", "repay", "undo", "reverse", "list", "undo", "alias", "undo"],
  ...["ingest", "undo", "list", "alias", "run", "confirm"],
];

/**
 * Kills the `commands` in turn, each just after a seeded one of its writes. The ledger must then hold all of the
 * command's work or none of it, and doing it again must make everything right. Returns where the kills landed.
 */
export async function killRepeatedly(env, { seed, kills, commands = EVERY_COMMAND }) {
  const rounds = new Rounds(env, seed);
  const writesOf = new Map();
  const landed = [];
  await rounds.operator.query("select");
  for (let turn = 0; landed.length < kills; turn++) {
    const [previous, name] = [turn - 1, turn].map((index) => commands[index % commands.length]);
    const command = name === "undo" ? `undo of ${previous}` : name;
    const step = rounds[name]();
    // A command that is not killed, as in the first round, shows how many writes there are to choose from.
    const write = writesOf.has(command) ? 1 + rounds.trade.below(writesOf.get(command)) : 0;
    const { code, signal, stderr, writes } = await startCommand(step.args, env, { write, signal: "SIGKILL" }).finished;
    try {
      assert.ok(signal === "SIGKILL" || code === 0, stderr);
      const committed = await rounds.recoverFrom(step);
      if (signal) landed.push({ command, write, committed });
      else writesOf.set(command, writes);
    } catch (error) {
      error.message = `${command} killed at write ${write}, turn ${turn} of seed ${seed}: ${error.message}`;
      throw error;
    }
  }
  return landed;
}

/** Each step has its command's `args`, `repeat` to do it again, and `observe` to tell the model if it is done. */
export class Rounds {
  model = new Model();
  /** The `id` of the latest batch, and how to `takeBack` what it did to the model. */
  #batch = null;
  #newestBatchId = 0;

  constructor(env, seed) {
    this.operator = new Operator(env);
    this.trade = new Trade(seed, { companies: 40, currencies: ["EUR"] });
  }

  ingest() {
    const invoices = this.trade.invoices(INVOICES_PER_ROUND);
    const path = this.operator.table(invoices);
    const observe = this.#observeBatch(() => {
      this.model.add(invoices);
      return () => invoices.map(({ number }) => this.model.invoices.delete(number));
    });
    return { args: ["ingest", path], repeat: () => this.operator.ingestFile(path), observe };
  }

  /** A company's first list of receivables: it halves what is open, and has a new invoice. */
  list() {
    const { model, operator } = this;
    const isSeller = (company) => (invoice) => model.partiesOf(invoice).creditor === company;
    const listers = new Set(
      model.standing().flatMap((invoice) => (invoice.isListed ? model.partiesOf(invoice).creditor : [])),
    );
    const company = this.trade.pick(
      model
        .clearable()
        .map((one) => model.partiesOf(one).creditor)
        .filter((id) => !listers.has(id)),
    );
    const lowered = new Map(
      model
        .clearable()
        .filter(isSeller(company))
        .map((one) => [one, Math.floor(openAmount(one) / 2)]),
    );
    const fresh = { ...this.trade.invoices(1)[0], debtor: "NEW", creditor: company };
    const rows = [...lowered].map(([invoice, paid]) => ({ ...invoice, amount: openAmount(invoice) - paid }));
    const path = operator.table([fresh, ...rows]);
    const terms = { company, side: "seller", asOf: "2026-01-31" };
    const observe = this.#observeBatch(() => {
      model.add([{ ...fresh, isListed: true }]);
      for (const [invoice, paid] of lowered) invoice.paid += paid;
      return () => {
        model.invoices.delete(fresh.number);
        for (const [invoice, paid] of lowered) invoice.paid -= paid;
      };
    });
    const args = ["ingest", path, "--receivables-of", company, "--open-items", "--as-of", terms.asOf];
    return { args, repeat: () => operator.ingestList(path, terms), observe };
  }

  /** Gives a company, with its invoices and loans, a new id. */
  alias() {
    const alias = this.trade.companies.find((company) => !this.model.aliases.has(company));
    const company = `${alias}-NEW`;
    const path = this.operator.table([{ alias, company }]);
    const observe = this.#observeBatch(() => {
      this.model.aliases.set(alias, company);
      return () => this.model.aliases.delete(alias);
    });
    return { args: ["aliases", "import", path], repeat: () => this.operator.importAliases(path), observe };
  }

  repay() {
    const proposal = this.model.withStatus("confirmed").at(-1);
    const loans = this.model.loans.filter((loan) => loan.proposal === proposal);
    const observe = this.#observeBatch(() => {
      for (const loan of loans) loan.repaid = loan.amount;
      return () => {
        for (const loan of loans) loan.repaid = 0;
      };
    });
    return { args: ["loans", "repay", proposal.id], repeat: () => this.operator.repayProposal(proposal.id), observe };
  }

  undo() {
    const { id, takeBack } = this.#batch;
    const observe = this.#observeOnce(`select from setoff.batches where id = ${id} and status = 'undone'`, takeBack);
    return { args: ["batches", "undo", id], repeat: () => this.operator.undo(id), observe };
  }

  reverse() {
    const proposal = this.model.withStatus("confirmed").at(-1);
    const observe = this.#observeStatus(proposal, "reversed");
    return { args: ["proposals", "reverse", proposal.id], repeat: () => this.operator.reverse(proposal.id), observe };
  }

  run() {
    const observe = async () => {
      const proposals = await this.operator.newProposals(this.model);
      for (const proposal of proposals)
        this.model.propose(proposal, { pool: this.model.pool("EUR"), options: OPTIONS });
      return proposals.length > 0;
    };
    return { args: RUN_ARGUMENTS, repeat: () => this.operator.run(OPTIONS), observe };
  }

  confirm() {
    const [proposal] = this.model.withStatus("proposed");
    const observe = this.#observeStatus(proposal, "confirmed");
    const repeat = () => this.operator.decide(proposal.id, "confirmed");
    return { args: ["proposals", "confirm", proposal.id], repeat, observe };
  }

  /** Audits what an interrupted step left, repeats it and audits again. Returns whether it had committed. */
  async recoverFrom(step) {
    // A server may still be carrying out the last thing that the dead command sent it, which can be a commit.
    while (this.operator.env.DATABASE_URL && (await this.operator.query(OTHER_SESSIONS))[0].length > 0) await sleep(20);
    const committed = await step.observe();
    await auditLedger(this.operator, this.model);
    await step.repeat();
    assert.ok(await step.observe(), "doing it again succeeds");
    await audit(this.operator, this.model);
    const [[{ newest }]] = await this.operator.query("select coalesce(max(id), 0) as newest from setoff.batches");
    this.#newestBatchId = newest;
    return committed;
  }

  /** The step is done once the query finds a row. `apply` then tells the model, once. */
  #observeOnce(query, apply) {
    let isDone = false;
    return async () => {
      const [[row]] = await this.operator.query(query);
      if (row && !isDone) apply(row);
      isDone = row !== undefined;
      return isDone;
    };
  }

  /** `apply` gives what takes it back. */
  #observeBatch(apply) {
    return this.#observeOnce(
      `select id from setoff.batches where id > ${this.#newestBatchId} order by id`,
      ({ id }) => {
        this.#batch = { id, takeBack: apply() };
      },
    );
  }

  #observeStatus(proposal, status) {
    const query = `select from setoff.proposals where id = ${proposal.id} and status = '${status}'`;
    return this.#observeOnce(query, () => this.model.decide(proposal, status));
  }
}
