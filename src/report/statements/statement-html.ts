import type { Account, AccountHolder, AccountInvoice } from "../../domain/account.js";
import { transfersOf } from "../../domain/account.js";
import type { ProposalHeading, StatementTerms } from "../../domain/report.js";
import { type Figure, figures, type PrintedColumn, section, table, warning } from "../blocks.js";
import { counted, grouped, unbroken } from "../format.js";
import { htmlPage, type Markup, markup, readStyle } from "../markup.js";
import { masthead, phaseOf, voidNotice } from "../proposal-phase.js";
import { howToPay, particulars, standingNotice } from "./statement-terms.js";
import { noticeNumber, outcomeText } from "./wording.js";

const STYLE = readStyle("page.css");

const TRANSFER_TITLES = { loan: "Loan", pay_in: "Pay-in", payout: "Payout" };

/** It is given one account and no totals, so it cannot tell a company about the dealings of others. */
export function statementHtml(proposal: ProposalHeading, account: Account, terms: StatementTerms = {}): string {
  const { company, paid, collected, pays, collects, position } = account;
  const { currency } = proposal;
  const money = (minor: bigint): string => unbroken(minor, currency);
  const transfers = transfersOf(account, currency);
  const notice = noticeNumber(proposal, account);
  const kind = notice === null ? "Set-off statement" : `Notice of set-off no. ${notice}`;
  const body = markup`<main>
${masthead(kind, proposal)}
${warning(voidNotice(proposal))}
<h1>${partyName(company)}</h1>
<p class="lead">${outcomeText(proposal, account)}</p>
${standingNotice(proposal, terms)}
${figures([
  ["Collected", money(collects), counted(collected.length, "invoice")],
  ["Paid", money(pays), counted(paid.length, "invoice")],
  ["Net position", money(position), "collected less paid"],
  ...transfers.map(
    (transfer): Figure => [TRANSFER_TITLES[transfer.kind], unbroken(transfer.amount, transfer.currency)],
  ),
])}
${particulars(proposal, account, terms)}
${phaseOf(proposal.status) !== "void" && transfers.toReversed().map((transfer) => howToPay(proposal, transfer, terms))}
${section("counterparties", "By counterparty", counterpartyTable(account, currency))}
${section("paid", "Invoices paid", invoiceTable(paid, "creditor", currency))}
${section("collected", "Invoices collected", invoiceTable(collected, "debtor", currency))}
</main>`;
  return htmlPage(`${kind} of ${company.name ?? company.id}, proposal ${proposal.id}`, STYLE, body);
}

export function partyName({ id, name }: AccountHolder): Markup {
  return name === null ? markup`<bdi>${id}</bdi>` : markup`<bdi>${name}</bdi> <small><bdi>${id}</bdi></small>`;
}

interface Subtotal {
  readonly party: AccountHolder;
  invoices: number;
  paid: bigint;
  collected: bigint;
}

function counterpartyTable(account: Account, currency: string): Markup {
  const subtotals = new Map<string, Subtotal>();
  for (const [side, other] of [
    ["paid", "creditor"],
    ["collected", "debtor"],
  ] as const) {
    for (const { [other]: party, amount } of account[side]) {
      const subtotal = subtotals.get(party.id) ?? { party, invoices: 0, paid: 0n, collected: 0n };
      subtotal.invoices++;
      subtotal[side] += amount;
      subtotals.set(party.id, subtotal);
    }
  }
  const columns: PrintedColumn<Subtotal>[] = [
    { title: "Company", cell: ({ party }) => partyName(party) },
    { title: "Invoices", kind: "number minor", cell: ({ invoices }) => invoices.toLocaleString("en") },
    { title: "Collected", kind: "number", cell: ({ collected }) => grouped(collected, currency) },
    { title: "Paid", kind: "number", cell: ({ paid }) => grouped(paid, currency) },
    { title: `Net (${currency})`, kind: "number", cell: ({ paid, collected }) => grouped(collected - paid, currency) },
  ];
  const rows = [...subtotals.values()].sort((one, other) => (one.party.id < other.party.id ? -1 : 1));
  return table("Subtotals by counterparty", columns, rows);
}

function invoiceTable(invoices: readonly AccountInvoice[], other: "debtor" | "creditor", currency: string): Markup {
  if (invoices.length === 0) return markup`<p>None.</p>`;
  const direction = other === "creditor" ? "Paid to" : "Collected from";
  const columns: PrintedColumn<AccountInvoice>[] = [
    { title: "Invoice", cell: ({ number }) => markup`<bdi>${number}</bdi>` },
    { title: direction, cell: (invoice) => partyName(invoice[other]) },
  ];
  for (const [title, date] of [
    ["Issued", "issueDate"],
    ["Due", "dueDate"],
  ] as const) {
    if (invoices.every((invoice) => invoice[date] === null)) continue;
    columns.push({ title, kind: "minor", cell: (invoice) => invoice[date] && markup`<time>${invoice[date]}</time>` });
  }
  const isConverted = invoices[0].own !== undefined;
  if (isConverted)
    columns.push({
      title: "Settled",
      kind: "number",
      cell: ({ own }) => (own ? unbroken(own.amount, own.currency) : null),
    });
  columns.push({
    title: isConverted ? `Counts as (${currency})` : `Settled (${currency})`,
    kind: "number",
    cell: ({ amount }) => grouped(amount, currency),
  });
  if (invoices.some(({ remaining }) => remaining > 0n)) {
    columns.push({ title: "Stays open", kind: "number", cell: ({ remaining }) => grouped(remaining, currency) });
  }
  return table(`${direction} other companies`, columns, invoices);
}
