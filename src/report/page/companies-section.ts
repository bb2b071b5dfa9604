import { gzipSync } from "node:zlib";
import { currencyExponent } from "../../domain/currency.js";
import type { Report } from "../../domain/report.js";
import { countedCompanies, unbroken } from "../format.js";
import { Markup, markup, showable } from "../markup.js";
import { outcomeText } from "../statements/wording.js";
import { furtherPositions } from "./positions-section.js";

/** The search form, and the data from which assets/company-search.js builds one statement at a time. */
export function companiesSection(report: Report): Markup | null {
  if (report.accounts.length === 0) return null;
  const packed = gzipSync(JSON.stringify(statementData(report))).toString("base64");
  return markup`<form role="search" id="search">
<label for="query">Search the ${countedCompanies(report.accounts.length)} in this proposal by name or id</label>
<input id="query" type="search" autocomplete="off" spellcheck="false" aria-describedby="found">
<p id="found" role="status"></p>
<noscript><p>The search needs JavaScript. <code>setoff proposals export</code> writes the statements as files.</p></noscript>
<ul id="matches"></ul>
</form>
<article id="statement" tabindex="-1" aria-label="Company statement" hidden></article>
<script id="statements" type="application/octet-stream">${new Markup(packed)}</script>`;
}

/** By column, which packs far smaller than by row. Amounts are minor units, exact as numbers below 2^53. */
function statementData(report: Report): object {
  const { proposal, accounts } = report;
  const { currency } = proposal;
  const indexOf = new Map(accounts.map(({ company }, index) => [company.id, index]));
  const invoices = accounts.flatMap(({ paid }) => paid);
  return {
    currency,
    exponent: currencyExponent(currency),
    outcomes: accounts.map((account) => outcomeText(proposal, account)),
    positions: furtherPositions(report).map(([{ company }, cells]) => [indexOf.get(company.id), ...cells]),
    own: proposal.rates && invoices.map(({ own }) => own && unbroken(own.amount, own.currency)),
    ids: accounts.map(({ company }) => company.id),
    names: accounts.map(({ company }) => company.name && showable(company.name)),
    numbers: invoices.map(({ number }) => showable(number)),
    debtors: invoices.map(({ debtor }) => indexOf.get(debtor.id)),
    creditors: invoices.map(({ creditor }) => indexOf.get(creditor.id)),
    dueDates: invoices.map(({ dueDate }) => dueDate),
    amounts: invoices.map(({ amount }) => Number(amount)),
    remaining: invoices.map(({ remaining }) => Number(remaining)),
  };
}
