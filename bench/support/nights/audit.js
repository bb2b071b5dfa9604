// Compares the public views, and the graph, with the model.
import assert from "node:assert/strict";
import { runCypher } from "../servers.js";
import { addTo, balanceOf, openAmount } from "./model.js";
import { minor } from "./operator.js";

const QUERIES = [
  "select * from setoff.invoices where not is_credit_note",
  "select id, status from setoff.proposals",
  "select * from setoff.loans",
  `select company, position.currency, net_position from setoff.proposal_positions position
   join setoff.proposals on id = proposal_id where status = 'confirmed'`,
  "select id from setoff.runs where status = 'running'",
  "select * from setoff.credit_limits",
];

const GRAPH = `
  MATCH (ledger:SetoffLedger {ledgerId: $id})
  MATCH (debtor:Company {ledger: ledger.key})-[invoice:OWES]->(creditor) WHERE debtor.id IS NOT NULL
  RETURN debtor.code AS debtor, creditor.code AS creditor, invoice.currency AS currency, invoice.amount AS amount`;

export async function auditLedger(operator, model) {
  const [invoices, proposals, loans, positions, running, limits] = await operator.query(...QUERIES);
  assert.deepEqual(running, [], "no run stays running");
  assert.deepEqual(statusesOf(proposals), statusesOf([...model.proposals.values()]), "the proposals' statuses");
  auditInvoices(invoices, model);
  assert.deepEqual(byAccount(loans, "amount"), model.loanTotals("amount"), "what was lent");
  assert.deepEqual(byAccount(loans, "repaid"), model.loanTotals("repaid"), "what was repaid");
  const limitOf = (row) => [`${row.company} ${row.currency}`, minor(row.credit_limit)];
  const inForce = (entries) => new Map([...entries].filter(([account]) => model.accountOf(account) === account));
  assert.deepEqual(inForce(limits.map(limitOf)), inForce(model.limits), "the credit limits");
  auditConservation(invoices, positions, loans, model);
}

async function auditGraph(operator, model) {
  if (!operator.settings.neo4j) return;
  const [[{ id }]] = await operator.query("select id from setoff_private.ledger");
  const edges = await runCypher(operator.settings.neo4j, GRAPH, { id });
  const expected = model
    .clearable()
    .map((invoice) => ({ ...invoice, ...model.partiesOf(invoice), amount: openAmount(invoice) }));
  const texts = (list) => list.map((edge) => `${edge.debtor} ${edge.creditor} ${edge.amount} ${edge.currency}`).sort();
  assert.deepEqual(texts(edges), texts(expected), "the graph equals the ledger");
}

export async function audit(operator, model) {
  await auditLedger(operator, model);
  await auditGraph(operator, model);
}

function statusesOf(proposals) {
  return new Map(proposals.map(({ id, status }) => [id, status]));
}

function auditInvoices(rows, model) {
  const standing = rows.filter(({ status }) => status !== "refused" && status !== "replaced");
  const numbers = (invoices) => invoices.map(({ number }) => number).sort();
  assert.deepEqual(numbers(standing), numbers(model.standing()), "no invoice is lost or doubled");
  for (const row of standing) {
    const invoice = model.invoices.get(row.number);
    const { paid, credited, settled, open } = balanceOf(invoice);
    assert.deepEqual(
      [...[row.amount, row.paid, row.credited, row.settled, row.open_amount].map(minor), row.status === "disputed"],
      [invoice.amount, paid, credited, settled, open, invoice.disputed],
      `the amounts of ${row.number}`,
    );
    assert.deepEqual({ debtor: row.debtor, creditor: row.creditor }, model.partiesOf(invoice));
  }
}

/** Clearing makes nobody richer or poorer: what a company gave up in invoices, it has as a payout or owes as a loan. */
function auditConservation(invoices, positions, loans, model) {
  const gain = byAccount(
    positions.filter((row) => minor(row.net_position) > 0),
    "net_position",
  );
  for (const [account, loan] of byAccount(loans, "amount")) addTo(gain, account, -loan);
  for (const { debtor, creditor, currency, settled } of invoices) {
    addTo(gain, `${debtor} ${currency}`, minor(settled));
    addTo(gain, `${creditor} ${currency}`, -minor(settled));
  }
  const merged = new Map();
  for (const [account, amount] of gain) addTo(merged, model.accountOf(account), amount);
  assert.deepEqual(
    [...merged].filter(([, amount]) => amount !== 0),
    [],
    "money is conserved",
  );
}

function byAccount(rows, column) {
  const totals = new Map();
  for (const row of rows)
    if (minor(row[column]) !== 0) addTo(totals, `${row.company} ${row.currency}`, minor(row[column]));
  return totals;
}
