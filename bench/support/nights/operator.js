// Does what the commands do, within this process: the same use cases, each opening the stores anew.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { importCompaniesFile } from "../../../dist/app/companies/import-companies.js";
import { importPaymentsFile } from "../../../dist/app/intake/import-payments.js";
import { ingestPaths } from "../../../dist/app/intake/ingest.js";
import { mark } from "../../../dist/app/intake/mark-invoices.js";
import { runOnce } from "../../../dist/app/proposals/run/run-once.js";
import { verifyStored } from "../../../dist/app/proposals/verify-stored.js";
import { withdraw } from "../../../dist/app/proposals/withdraw.js";
import { readStoreSettings } from "../../../dist/app/settings.js";
import { decide } from "../../../dist/app/settlement/decide.js";
import { importRepayments } from "../../../dist/app/settlement/import-repayments.js";
import { defaultSolveOptions } from "../../../dist/engine/solve-options.js";
import { withLedger } from "../../../dist/ledger/ledger.js";

const quiet = () => {};

export const minor = (decimal) => Number(decimal.replace(".", ""));

function decimal(amount, currency) {
  return currency === "JPY" ? String(amount) : String(amount).padStart(3, "0").replace(/\d\d$/, ".$&");
}

export class Operator {
  #files = 0;

  /** `env` names the stores; its SETOFF_HOME also takes the files that are written. */
  constructor(env) {
    this.env = env;
    this.settings = readStoreSettings(env);
  }

  /** Saves rows as CSV, with `amount` and `limit` in major units. */
  table(rows) {
    const path = join(this.env.SETOFF_HOME, `table-${++this.#files}.csv`);
    const cell = (row, column) => (/amount|limit/.test(column) ? decimal(row[column], row.currency) : row[column]);
    const columns = Object.keys(rows[0]);
    const lines = [columns, ...rows.map((row) => columns.map((column) => cell(row, column)))];
    writeFileSync(path, `${lines.map((line) => line.join(",")).join("\n")}\n`);
    return path;
  }

  ingest(rows) {
    return this.#take(rows, (path) => ingestPaths(this.settings, [path], {}, quiet));
  }

  pay(rows) {
    return this.#take(rows, (path) => importPaymentsFile(this.settings, { path, options: {} }, quiet));
  }

  setLimits(rows) {
    return this.#take(rows, (path) => importCompaniesFile(this.settings, { path, options: {} }));
  }

  repay(rows) {
    return this.#take(rows, (path) => importRepayments(this.settings, { path, options: {} }));
  }

  dispute(number, isDisputed) {
    const marking = { invoices: [number], byId: false, creditor: null, reason: null };
    return mark(this.settings, { ...marking, mark: isDisputed ? "disputed" : null }, quiet);
  }

  /** Gives the stored proposals. `policy` is the rest of the run's request. */
  async run(options, policy = {}, progress = quiet) {
    const request = { options: { ...defaultSolveOptions(options.goal), ...options }, ...policy };
    return (await runOnce(this.settings, request, undefined, progress)).proposals;
  }

  decide(id, status) {
    return decide(this.settings, { id, status, note: null });
  }

  withdraw(withdrawal) {
    return withdraw(this.settings, withdrawal);
  }

  verify(id) {
    return verifyStored(this.settings, id);
  }

  /** The rows of each statement. */
  query(...statements) {
    return withLedger(this.settings, ({ db }) =>
      Promise.all(statements.map(async (statement) => (await sql.raw(statement).execute(db)).rows)),
    );
  }

  /** The stored proposals that the model has not heard of, as the views show them. */
  async newProposals(model) {
    const newest = Math.max(0, ...model.proposals.keys());
    const [proposals, lines] = await this.query(
      `select * from setoff.proposals where id > ${newest} order by id`,
      `select * from setoff.proposal_invoices where proposal_id > ${newest}`,
    );
    return proposals.map(({ id, currency, total, settlement, financing }) => ({
      ...{ id, currency, total: minor(total), settlement: minor(settlement), financing: minor(financing) },
      lines: new Map(lines.filter((line) => line.proposal_id === id).map((line) => [line.number, minor(line.amount)])),
    }));
  }

  async #take(rows, read) {
    if (rows.length === 0) return;
    const { counts, notes } = await read(this.table(rows));
    assert.equal(counts.added + counts.duplicate, rows.length, `every row is taken: ${JSON.stringify(notes)}`);
  }
}
