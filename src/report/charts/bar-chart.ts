import type { BarSeriesOption } from "echarts";
import { compact, plotted } from "../format.js";
import { AXIS, COLOURS, drawSvg, isNarrow, LEGEND } from "./draw.js";

export interface Bars {
  readonly label: string;
  readonly settlement: bigint;
  readonly financing: bigint;
}

const HEIGHT_PIXELS = 230;
const LABELLED_FROM_PIXELS = 84;

/** Settlement beside financing, for each stage of a search or each run. */
export function barChart(groups: readonly Bars[], currency: string, widthPixels: number): string {
  const groupPixels = (widthPixels - 50) / groups.length;
  const bars = (name: string, color: string, figure: "settlement" | "financing"): BarSeriesOption => ({
    type: "bar",
    name: `${name} (${currency})`,
    color,
    barMaxWidth: 44,
    barGap: "6%",
    label: {
      show: groupPixels >= LABELLED_FROM_PIXELS,
      position: "top",
      color,
      formatter: ({ value }) => compact(Number(value)),
    },
    data: groups.map((group) => plotted(group[figure], currency)),
  });
  const rotate = isNarrow(widthPixels) && groups.length > 3 ? 45 : 0;
  const wrapping = rotate ? {} : { width: groupPixels - 4, overflow: "break" as const };
  return drawSvg(
    {
      legend: LEGEND,
      grid: { left: 44, right: 6, top: 46, bottom: 24 },
      xAxis: {
        ...AXIS,
        type: "category",
        data: groups.map(({ label }) => label),
        axisLabel: { ...AXIS.axisLabel, interval: 0, rotate, ...wrapping },
      },
      yAxis: {
        ...AXIS,
        type: "value",
        splitNumber: 3,
        axisLine: { show: false },
        axisLabel: { ...AXIS.axisLabel, formatter: compact },
      },
      series: [bars("Settled", COLOURS.settled, "settlement"), bars("Lent", COLOURS.lent, "financing")],
    },
    widthPixels,
    HEIGHT_PIXELS,
  );
}
