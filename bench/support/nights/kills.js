import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { audit, auditLedger } from "./audit.js";
import { startCommand } from "./command.js";
import { Model } from "./model.js";
import { Operator } from "./operator.js";
import { Trade } from "./trade.js";

const INVOICES_PER_ROUND = 100;
const OPTIONS = { goal: { inclusion: 0.8 }, strategy: "paper-remove" };
const RUN_ARGUMENTS = ["run", "--inclusion", OPTIONS.goal.inclusion, "--strategy", OPTIONS.strategy];
const OTHER_SESSIONS = `
  select from pg_stat_activity
  where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()`;

/**
 * Kills ingest, run and confirm in turn, each just after a seeded one of its writes. The ledger must then hold all of
 * the command's work or none of it, and doing it again must make everything right. Returns where the kills landed.
 */
export async function killRepeatedly(env, { seed, kills }) {
  const rounds = new Rounds(env, seed);
  const writesOf = new Map();
  const landed = [];
  await rounds.operator.query("select");
  for (let turn = 0; landed.length < kills; turn++) {
    const command = ["ingest", "run", "confirm"][turn % 3];
    const step = rounds[command]();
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

  constructor(env, seed) {
    this.operator = new Operator(env);
    this.trade = new Trade(seed, { companies: 40, currencies: ["EUR"] });
  }

  ingest() {
    const invoices = this.trade.invoices(INVOICES_PER_ROUND);
    const observe = async () => {
      const [found] = await this.operator.query(`select from setoff.invoices where number = '${invoices[0].number}'`);
      if (found.length > 0) this.model.add(invoices);
      return found.length > 0;
    };
    return { args: ["ingest", this.operator.table(invoices)], repeat: () => this.operator.ingest(invoices), observe };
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
    const observe = async () => {
      const [[{ status }]] = await this.operator.query(`select status from setoff.proposals where id = ${proposal.id}`);
      if (status === "confirmed" && proposal.status !== status) this.model.decide(proposal, status);
      return status === "confirmed";
    };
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
    return committed;
  }
}
