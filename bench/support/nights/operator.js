// Does what the commands do, within this process: the same use cases, each opening the stores anew.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { importCompanies, readCompanies } from "../../../dist/app/companies/companies.js";
import { importAliases, readAliases } from "../../../dist/app/companies/import-aliases.js";
import { readLimits } from "../../../dist/app/companies/read-limits.js";
import { withContext } from "../../../dist/app/context.js";
import { undo } from "../../../dist/app/intake/batches.js";
import { importPayments, readPayments } from "../../../dist/app/intake/import-payments.js";
import { ingest, receive } from "../../../dist/app/intake/ingest.js";
import { mark } from "../../../dist/app/intake/mark-invoices.js";
import { release } from "../../../dist/app/intake/review-documents.js";
import { runClearing } from "../../../dist/app/proposals/run/run-clearing.js";
import { verifyStored } from "../../../dist/app/proposals/verify-stored.js";
import { withdraw } from "../../../dist/app/proposals/withdraw.js";
import { readStoreSettings } from "../../../dist/app/settings.js";
import { decide } from "../../../dist/app/settlement/decide.js";
import { importRepayments, readRepayments } from "../../../dist/app/settlement/import-repayments.js";
import { repayProposal } from "../../../dist/app/settlement/loans.js";
import { reverse } from "../../../dist/app/settlement/reverse.js";
import { defaultSolveOptions } from "../../../dist/engine/solve-options.js";
import { readDocuments } from "../../../dist/feeds/read-documents.js";
import { fileSource } from "../../../dist/feeds/tables/source.js";
import { sql } from "../../../dist/ledger/kysely.js";
import { withLedger } from "../../../dist/ledger/ledger.js";

const quiet = () => {};

export const minor = (decimal) => Number(decimal.replace(".", ""));

export function decimal(amount, currency) {
  if (amount < 0) return `-${decimal(-amount, currency)}`;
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
  table(rows, columns = Object.keys(rows[0])) {
    const path = join(this.env.SETOFF_HOME, `table-${++this.#files}.csv`);
    const cell = (row, column) => (/amount|limit/.test(column) ? decimal(row[column], row.currency) : row[column]);
    const lines = [columns, ...rows.map((row) => columns.map((column) => cell(row, column)))];
    writeFileSync(path, `${lines.map((line) => line.join(",")).join("\n")}\n`);
    return path;
  }

  /** Calls a use case in a context of its own. */
  call(useCase, ...args) {
    return withContext(this.settings, {}, (context) => useCase(context, ...args));
  }

  ingestFile(...paths) {
    return this.#ingest(paths, {}, null);
  }

  /** One side of a company's books, with `--open-items --force`. */
  ingestList(path, { company, side, asOf }) {
    const options = { [side === "seller" ? "receivablesOf" : "payablesOf"]: company };
    return this.#ingest([path], options, { asOf, force: true, owners: [{ company, side }] });
  }

  ingest(rows) {
    return this.#take(rows, (path) => this.ingestFile(path));
  }

  pay(rows) {
    return this.#import(rows, readPayments, importPayments);
  }

  /** Unlike `pay`, it lets a payment wait for its invoice. */
  async tryToPay(rows) {
    if (rows.length > 0) await this.call(importPayments, await readPayments(fileSource(this.table(rows)), {}));
  }

  async importAliases(path) {
    return (await this.call(importAliases, await readAliases(fileSource(path), {}))).aliases;
  }

  release(documentId) {
    return this.call(release, [documentId]);
  }

  undo(batchId) {
    return this.call(undo, batchId);
  }

  reverse(id) {
    return this.call(reverse, id);
  }

  repayProposal(id) {
    return this.call(repayProposal, id);
  }

  setLimits(rows) {
    return this.#import(rows, readCompanies, importCompanies);
  }

  repay(rows) {
    return this.#import(rows, readRepayments, importRepayments);
  }

  dispute(number, isDisputed) {
    const marking = { invoices: [number], byId: false, creditor: null, reason: null };
    return this.call(mark, { ...marking, mark: isDisputed ? "disputed" : null });
  }

  /** Gives the stored proposals. `policy` is the rest of the run's request. */
  async run(options, policy = {}, progress = quiet) {
    const request = { options: { ...defaultSolveOptions(options.goal), ...options }, ...policy };
    const limitTable = policy.limits?.file && (await readLimits(fileSource(policy.limits.file), {}));
    const run = (context) => runClearing(context, request, { limitTable });
    return (await withContext(this.settings, { progress }, run)).proposals;
  }

  decide(id, status) {
    return this.call(decide, { id, status, note: null });
  }

  withdraw(withdrawal) {
    return this.call(withdraw, withdrawal);
  }

  verify(id) {
    return this.call(verifyStored, id);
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

  async #ingest(paths, options, list) {
    return this.call(ingest, await receive({ label: paths.join(" "), documents: readDocuments(paths, options), list }));
  }

  #import(rows, read, useCase) {
    return this.#take(rows, async (path) => this.call(useCase, await read(fileSource(path), {})));
  }

  /** Gives the id of the batch. */
  async #take(rows, read) {
    if (rows.length === 0) return;
    const { counts, notes, batchId } = await read(this.table(rows));
    assert.equal(counts.added + counts.duplicate, rows.length, `every row is taken: ${JSON.stringify(notes)}`);
    return batchId;
  }
}
