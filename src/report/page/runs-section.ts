import { amplificationOf, inclusionOf } from "../../domain/proposal.js";
import type { PastRun, Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { barChart } from "../charts/bar-chart.js";
import { alignedShare, grouped, minuteOf, times } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { picture } from "./picture.js";

export function runsSection({ proposal: { id, currency, netting }, runs }: Report): Markup {
  if (runs.length <= 1) return markup`<p>This is the first run in ${currency}.</p>`;
  const figure = (
    title: string,
    kind: PrintedColumn<PastRun>["kind"],
    text: (proposal: NonNullable<PastRun["proposal"]>) => string,
  ): PrintedColumn<PastRun> => ({
    title,
    kind,
    cell: ({ proposal }) => (proposal === null ? "–" : text(proposal)),
  });
  const lending = [
    figure("Lent", "number", ({ financing }) => grouped(financing, currency)),
    figure("Inclusion", "number minor", ({ settlement, total }) => alignedShare(inclusionOf(settlement, total))),
    figure("Amplification", "number minor", ({ settlement, financing }) =>
      times(amplificationOf(settlement, financing)),
    ),
  ];
  const columns: PrintedColumn<PastRun>[] = [
    {
      title: "Started",
      cell: ({ startedAt }) =>
        markup`<time>${minuteOf(startedAt).slice(0, 10)}</time><span class="minor">${minuteOf(startedAt).slice(10)}</span>`,
    },
    {
      title: "Proposal",
      cell: ({ proposal, outcome }) =>
        proposal === null
          ? markup`<b>run ${outcome}</b>`
          : `${proposal.id}, ${proposal.id === id ? "this one" : outcome}`,
    },
    figure(`Settled (${currency})`, "number", ({ settlement }) => grouped(settlement, currency)),
    ...(netting ? [figure("Paid in", "number", ({ payIn }) => grouped(payIn, currency))] : lending),
  ];
  const groups = runs
    .flatMap(({ proposal }) => (proposal ? { ...proposal, label: `No. ${proposal.id}` } : []))
    .reverse();
  return markup`<p>The latest runs in ${currency}, up to this one. Only a confirmed proposal settles debt.</p>
${!netting && groups.length > 1 && picture("Settlement and financing of each proposal", (width) => barChart(groups, currency, width))}
${table("Past runs", columns, runs)}`;
}
