import { type Backtest, type BacktestReport, policyName, type ReplayedNight } from "../../domain/backtest.js";
import { amplificationOf, inclusionOf } from "../../domain/proposal.js";
import { figures, type PrintedColumn, section, table, warning } from "../blocks.js";
import { capitalChart, comparisonChart, settlementChart } from "../charts/backtest-charts.js";
import { alignedShare, counted, countedCompanies, grouped, share, times, unbroken } from "../format.js";
import { htmlPage, type Markup, markup, readStyle } from "../markup.js";
import { folded, picture } from "../page/picture.js";
import { assumedSentence, byCurrency, termsSentences } from "./wording.js";

/** The funder's page, as one file that fetches nothing. `untaken` counts the documents that were held or rejected. */
export function backtestHtml({ backtests, terms, assumed }: BacktestReport, untaken: number): string {
  const sentences = [
    ...termsSentences(terms, backtests),
    "An invoice is open from its issue until the day before it is due or paid.",
    ...assumed.map((tally) => assumedSentence(tally, terms)),
  ];
  const leftOut = assumed.reduce((sum, { kind, invoices }) => sum + (kind === "no_issue_date" ? invoices : 0), untaken);
  const body = markup`<div class="masthead"><b>Backtest</b><span>What clearing would have done, from ${backtests[0].nights[0].date}</span></div>
${warning(leftOut > 0 && `The figures leave out ${counted(leftOut, "document")}: undated, held, in conflict or unreadable.`)}
<main>
${byCurrency(backtests).map(currencyPart)}
${section("assumed", "What was assumed", markup`<ul>${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>`)}
</main>
<footer>No night saw a later invoice, and the verifier recounted each. Companies that are paid sooner might have traded
differently: a replay cannot show that.</footer>`;
  return htmlPage("Backtest", readStyle("page.css") + readStyle("report.css"), body);
}

function currencyPart(backtests: readonly Backtest[]): Markup {
  const { currency } = backtests[0].debts;
  const settled = markup`<p>Running totals, night by night.</p>
${picture("What was settled up to each night", (width) => settlementChart(backtests, width))}`;
  const capital = markup`<p>The loans outstanding at the end of each day. The peak is what the funder must have at hand.</p>
${picture("Loans outstanding on each day", (width) => capitalChart(backtests, width))}`;
  return markup`${backtests.length === 1 ? outcome(backtests[0]) : comparison(backtests)}
${section(`settled-${currency}`, "Debt settled", settled)}
${section(`capital-${currency}`, "Capital in use", capital)}
${section(`nights-${currency}`, "Night by night", backtests.map(nightsTable))}`;
}

function outcome(backtest: Backtest): Markup {
  const { total, settlement, financing, peakCapital, daysSooner, interest, fees, nights } = backtest;
  const money = (minor: bigint): string => unbroken(minor, backtest.debts.currency);
  const capital = markup`at most <span class="lent">${money(peakCapital)}</span> lent out at once`;
  const headline =
    settlement === 0n
      ? markup`None of ${money(total)} of debt would have been settled.`
      : markup`<span class="settled">${money(settlement)}</span> of debt would have been settled, with ${financing === 0n ? "no loan at all" : capital}.`;
  const groups = [
    figures([
      [
        "Settled",
        share(inclusionOf(settlement, total)),
        `of ${money(total)}, in ${counted(backtest.invoices, "invoice")}`,
      ],
      ["Suppliers paid", `${daysText(daysSooner)} days sooner`, "on average, by amount"],
      [
        "Companies served",
        backtest.companiesServed.toLocaleString("en"),
        `of ${backtest.companies.toLocaleString("en")}; ${backtest.borrowers.toLocaleString("en")} borrowed`,
      ],
      ["Amplification", times(amplificationOf(settlement, financing)), "settled for each 1 lent"],
    ]),
    figures([
      ["Lent in all", money(financing), `${share(inclusionOf(financing, total))} of the debt`],
      ["Mean capital", money(backtest.meanCapital), `at the peak ${money(peakCapital)}`],
      ["Income", money(interest + fees), `of which fees ${money(fees)}`],
      [
        "Yearly return",
        returnText(backtest.returnOnCapital),
        `on capital in use; ${returnText(backtest.returnOnPeak)} on the peak`,
      ],
    ]),
  ];
  return markup`<h1>${headline}</h1>
<p class="lead">With ${policyName(backtest)}: ${counted(nights.length, "night")}, to ${nights[nights.length - 1].date}.</p>
${settlement > 0n && groups}`;
}

function comparison(backtests: readonly Backtest[]): Markup {
  const [{ debts, total, companies, goal }] = backtests;
  const amount = (title: string, of: (backtest: Backtest) => bigint): PrintedColumn<Backtest> => ({
    title: `${title} (${debts.currency})`,
    kind: "number",
    cell: (backtest) => grouped(of(backtest), debts.currency),
  });
  const policy = { title: "Policy", cell: policyName };
  const forCompanies: PrintedColumn<Backtest>[] = [
    policy,
    amount("Settled", ({ settlement }) => settlement),
    { title: "Of all debt", kind: "number", cell: (one) => alignedShare(inclusionOf(one.settlement, one.total)) },
    {
      title: "Amplification",
      kind: "number minor",
      cell: (one) => times(amplificationOf(one.settlement, one.financing)),
    },
    { title: "Days sooner", kind: "number", cell: ({ daysSooner }) => daysText(daysSooner) },
    { title: "Companies served", kind: "number minor", cell: (one) => one.companiesServed.toLocaleString("en") },
  ];
  const forFunder: PrintedColumn<Backtest>[] = [
    policy,
    { ...amount("Lent", ({ financing }) => financing), kind: "number minor" },
    amount("Peak capital", ({ peakCapital }) => peakCapital),
    { ...amount("Mean capital", ({ meanCapital }) => meanCapital), kind: "number minor" },
    amount("Income", ({ interest, fees }) => interest + fees),
    { title: "Yearly return", kind: "number minor", cell: ({ returnOnCapital }) => returnText(returnOnCapital) },
    { title: "On the peak", kind: "number minor", cell: ({ returnOnPeak }) => returnText(returnOnPeak) },
  ];
  return markup`<h1>${backtests.length} policies on <span class="settled">${unbroken(total, debts.currency)}</span> of debt between ${countedCompanies(companies)}.</h1>
<p class="lead">Each dot is a policy${"hurdle" in goal && ", marked with its hurdle"}. One that lies higher and further left settles more with less capital.</p>
${picture("Settlement against peak capital", (width) => comparisonChart(backtests, width))}
${section(`companies-${debts.currency}`, "For the companies", table("For the companies", forCompanies, backtests))}
${section(`funder-${debts.currency}`, "For the funder", table("For the funder", forFunder, backtests))}`;
}

function nightsTable(backtest: Backtest): Markup {
  const { currency } = backtest.debts;
  const columns: PrintedColumn<ReplayedNight>[] = [
    { title: "Night", cell: ({ date }) => markup`<time>${date}</time>` },
    { title: `Open (${currency})`, kind: "number minor", cell: ({ open }) => grouped(open, currency) },
    { title: "Invoices settled", kind: "number minor", cell: ({ invoices }) => invoices.length.toLocaleString("en") },
    { title: "Settled", kind: "number", cell: ({ settlement }) => grouped(settlement, currency) },
    { title: "Lent", kind: "number", cell: ({ financing }) => grouped(financing, currency) },
    { title: "Outstanding", kind: "number", cell: ({ capital }) => grouped(capital, currency) },
  ];
  const title = `With ${policyName(backtest)}`;
  return folded(title, table(title, columns, backtest.nights));
}

function daysText(days: number | null): string {
  return days?.toFixed(1) ?? "–";
}

function returnText(yearly: number | null): string {
  return yearly === null ? "–" : `${(100 * yearly).toFixed(2)}%`;
}
