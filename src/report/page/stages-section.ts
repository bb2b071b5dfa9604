import type { StageMetric } from "../../domain/proposal.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { barChart } from "../charts/bar-chart.js";
import { grouped, times } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { picture } from "./picture.js";

export function stagesSection({ proposal: { stages, currency, settlement } }: Report): Markup | null {
  if (stages.length === 0 || settlement === 0n) return null;
  const withChange = (title: string, figure: "settlement" | "financing"): PrintedColumn<StageMetric> => ({
    title: `${title} (${currency})`,
    kind: "number",
    cell: (stage, index) => {
      const change = index === 0 ? null : changeText(stage[figure] - stages[index - 1][figure], currency);
      return markup`${grouped(stage[figure], currency)}${change && markup`<br><small>${change}</small>`}`;
    },
  });
  const columns: PrintedColumn<StageMetric>[] = [
    { title: "Stage", cell: ({ stage }) => stage },
    withChange("Settled", "settlement"),
    withChange("Lent", "financing"),
    { title: "Amplification", kind: "number minor", cell: ({ amplification }) => times(amplification) },
    { title: "Time", kind: "number minor", cell: ({ seconds }) => `${seconds.toFixed(1)} s` },
  ];
  const groups = stages.map((stage) => ({ ...stage, label: stage.stage }));
  return markup`<p>Where the search stood after each of its stages, and the change from the stage before.</p>
${stages.length > 1 && picture("Settlement and financing after each stage", (width) => barChart(groups, currency, width))}
${table("Stages of the search", columns, stages)}`;
}

function changeText(change: bigint, currency: string): string {
  if (change === 0n) return "no change";
  return change > 0n ? `+${grouped(change, currency)}` : `−${grouped(-change, currency)}`;
}
