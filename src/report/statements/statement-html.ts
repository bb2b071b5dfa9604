import type { Account, AccountHolder, SettledInvoice } from "../../domain/account.js";
import type { ProposalHeading } from "../../domain/report.js";
import { type Column, figures, section, table, warning } from "../blocks.js";
import { counted, grouped, unbroken } from "../format.js";
import { htmlPage, type Markup, markup, readStyle } from "../markup.js";
import { masthead, phaseOf, voidNotice } from "../proposal-phase.js";
import { OUTCOMES, outcomeOf } from "./wording.js";

const STYLE = readStyle("page.css");

/** It is given one account and no totals, so it cannot tell a company about the dealings of others. */
export function statementHtml(proposal: ProposalHeading, account: Account): string {
  const { company, paid, collected, pays, collects, position } = account;
  const money = (minor: bigint): string => unbroken(minor, proposal.currency);
  const outcome = outcomeOf(position);
  const transfer = money(position < 0n ? -position : position);
  const body = markup`<main>
${masthead("Set-off statement", proposal)}
${warning(voidNotice(proposal))}
<h1>${partyName(company)}</h1>
<p class="lead">${OUTCOMES[phaseOf(proposal.status)][outcome].replace("AMOUNT", transfer)}</p>
${figures([
  ["Collected", money(collects), counted(collected.length, "invoice")],
  ["Paid", money(pays), counted(paid.length, "invoice")],
  ["Net position", money(position), "collected less paid"],
  [{ loan: "Loan", payout: "Payout", even: "Loan or payout" }[outcome], transfer],
])}
${section("paid", "Invoices paid", invoiceTable(paid, "creditor", proposal.currency))}
${section("collected", "Invoices collected", invoiceTable(collected, "debtor", proposal.currency))}
</main>`;
  return htmlPage(`Set-off statement of ${company.name ?? company.id}, proposal ${proposal.id}`, STYLE, body);
}

export function partyName({ id, name }: AccountHolder): Markup {
  return name === null ? markup`<bdi>${id}</bdi>` : markup`<bdi>${name}</bdi> <small><bdi>${id}</bdi></small>`;
}

function invoiceTable(invoices: readonly SettledInvoice[], other: "debtor" | "creditor", currency: string): Markup {
  if (invoices.length === 0) return markup`<p>None.</p>`;
  const direction = other === "creditor" ? "Paid to" : "Collected from";
  const columns: Column<SettledInvoice>[] = [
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
  columns.push({ title: `Settled (${currency})`, kind: "number", cell: ({ amount }) => grouped(amount, currency) });
  if (invoices.some(({ remaining }) => remaining > 0n)) {
    columns.push({ title: "Stays open", kind: "number", cell: ({ remaining }) => grouped(remaining, currency) });
  }
  return table(`${direction} other companies`, columns, invoices);
}
