import type { FrontierPoint } from "../../domain/frontier.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { financingChart } from "../charts/frontier-chart.js";
import { grouped, share, times } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { folded, picture } from "./picture.js";

export function frontierSection({ proposal, frontier }: Report): Markup | null {
  if (frontier.length === 0) return null;
  const { currency, total } = proposal;
  const points = frontier.map((point) => ({ ...point, strategy: "financing found" }));
  const columns: PrintedColumn<FrontierPoint>[] = [
    { title: "Goal", cell: ({ goal, goalReached }) => share(goal) + (goalReached ? "" : ", not reached") },
    { title: `Settled (${currency})`, kind: "number", cell: ({ settlement }) => grouped(settlement, currency) },
    { title: "Financing", kind: "number", cell: ({ financing }) => grouped(financing, currency) },
    { title: "Proven minimum", kind: "number", cell: ({ financingBound }) => grouped(financingBound, currency) },
    { title: "Amplification", kind: "number minor", cell: ({ amplification }) => times(amplification) },
  ];
  const limited =
    (!proposal.goalReached && "inclusion" in proposal.goal) || points.some(({ goalReached }) => !goalReached);
  return markup`<p>What other goals would need, on the same invoices and credit limits. Each dot is a verified choice from a quick search;
the lines only join the dots. Where the two lines meet, there is little or nothing left to save.${limited && " The curve ends at the most that was found within the credit limits."}</p>
${picture("Financing against inclusion, with the proven minimum and this proposal marked", (width) => financingChart({ currency, total, points }, width, proposal))}
${folded("The figures of the frontier", table("The frontier", columns, points))}`;
}
