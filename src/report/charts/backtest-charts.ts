import type { EChartsOption, LineSeriesOption, SeriesOption } from "echarts";
import { type Backtest, intervalName, policyName } from "../../domain/backtest.js";
import { dateOfDay, dayOf } from "../../domain/dates.js";
import { compact, plotted } from "../format.js";
import { AXIS, COLOURS, drawSvg, LEGEND, LINE_STYLES } from "./draw.js";

const HEIGHT_PIXELS = 300;
const LEGEND_ROW_PIXELS = 26;
const LEGEND_ITEM_PIXELS = 175;
const DATE_LABEL_PIXELS = 130;
const DASHES = ["solid", "dashed", "dotted"] as const;

type DatedAmount = [day: number, amount: bigint];

/** Running totals. One policy also shows what it lent. */
export function settlementChart(backtests: readonly Backtest[], widthPixels: number): string {
  const running = ({ nights }: Backtest, figure: "settlement" | "financing"): DatedAmount[] => {
    let sum = 0n;
    return nights.map((night) => {
      sum += night[figure];
      return [dayOf(night.date), sum];
    });
  };
  const [first] = backtests;
  const lines =
    backtests.length > 1
      ? backtests.map((backtest) => ({ ...styleOf(backtest, backtests), points: running(backtest, "settlement") }))
      : [
          { name: "Settled", color: COLOURS.settled, points: running(first, "settlement") },
          { name: "Lent", color: COLOURS.lent, points: running(first, "financing") },
        ];
  return overTime(lines, first.debts.currency, widthPixels);
}

export function capitalChart(backtests: readonly Backtest[], widthPixels: number): string {
  const alone = { name: "Loans outstanding", color: COLOURS.lent, areaStyle: { opacity: 0.12 } };
  const lines = backtests.map((backtest) => ({
    ...(backtests.length > 1 ? styleOf(backtest, backtests) : alone),
    points: backtest.dailyCapital.map((capital, day): DatedAmount => [dayOf(backtest.nights[0].date) + day, capital]),
  }));
  return overTime(lines, backtests[0].debts.currency, widthPixels);
}

/** Settlement against peak capital: a line for each interval, and on it a dot for each goal. */
export function comparisonChart(backtests: readonly Backtest[], widthPixels: number): string {
  const { currency } = backtests[0].debts;
  const series = [...new Set(backtests.map(({ everyDays }) => everyDays))].map(
    (everyDays, index): SeriesOption => ({
      ...LINE_STYLES[index % LINE_STYLES.length],
      type: "line",
      name: intervalName(everyDays),
      symbolSize: 9,
      label: {
        show: true,
        position: index % 2 === 0 ? "top" : "bottom",
        color: "inherit",
        fontWeight: "bold",
        formatter: "{b}",
      },
      labelLayout: { hideOverlap: true },
      data: backtests
        .filter((backtest) => backtest.everyDays === everyDays)
        .sort((one, other) => Number(one.peakCapital - other.peakCapital))
        .map(({ goal, peakCapital, settlement }) => ({
          name: "hurdle" in goal ? String(goal.hurdle) : "",
          value: [plotted(peakCapital, currency), plotted(settlement, currency)],
        })),
    }),
  );
  const xAxis = {
    name: `Peak capital (${currency})`,
    nameLocation: "middle",
    nameGap: 28,
    nameTextStyle: { color: COLOURS.muted },
    axisLabel: { ...AXIS.axisLabel, formatter: compact },
  } as const;
  return draw({ series, legend: LEGEND }, xAxis, `Settled (${currency})`, widthPixels);
}

/** A colour for each goal, and a dash for each interval. With one goal, the intervals take the colours. */
function styleOf(backtest: Backtest, all: readonly Backtest[]): LineSeriesOption {
  const goals = [...new Set(all.map(({ goal }) => goal))];
  const interval = [...new Set(all.map(({ everyDays }) => everyDays))].indexOf(backtest.everyDays);
  const [colour, dash] = goals.length > 1 ? [goals.indexOf(backtest.goal), interval] : [interval, 0];
  return {
    name: policyName(backtest),
    color: LINE_STYLES[colour % LINE_STYLES.length].color,
    lineStyle: { type: DASHES[dash % DASHES.length], width: 1.8 },
  };
}

function overTime(
  lines: readonly (LineSeriesOption & { points: DatedAmount[] })[],
  currency: string,
  widthPixels: number,
): string {
  const series = lines.map(
    ({ points, ...style }): SeriesOption => ({
      ...style,
      type: "line",
      step: "end",
      symbol: points.length === 1 ? "circle" : "none",
      data: points.map(([day, amount]) => [day, plotted(amount, currency)]),
    }),
  );
  const min = lines[0].points[0][0];
  const max = Math.max(min + 1, ...lines.map(({ points }) => points[points.length - 1][0]));
  // Days are plain numbers here: a time axis would label them in this machine's time zone.
  const interval = Math.ceil((max - min) / Math.floor(widthPixels / DATE_LABEL_PIXELS));
  const axisLabel = { ...AXIS.axisLabel, formatter: dateOfDay };
  // The legend's dots would hide whether a line is dashed.
  const legend = { ...LEGEND, itemStyle: { opacity: 0 } };
  return draw({ series, legend }, { min, max, interval, axisLabel }, currency, widthPixels);
}

function draw(
  { series, legend }: { series: SeriesOption[]; legend: typeof LEGEND },
  xAxis: object,
  heightName: string,
  widthPixels: number,
): string {
  const perRow = Math.floor(widthPixels / LEGEND_ITEM_PIXELS);
  const legendPixels = LEGEND_ROW_PIXELS * Math.ceil(series.length / perRow);
  const option: EChartsOption = {
    legend,
    grid: { left: 48, right: 36, top: legendPixels + 36, bottom: "name" in xAxis ? 46 : 26 },
    xAxis: { ...AXIS, type: "value", splitLine: { show: false }, ...xAxis },
    yAxis: {
      ...AXIS,
      type: "value",
      name: heightName,
      axisLine: { show: false },
      axisLabel: { ...AXIS.axisLabel, formatter: compact },
    },
    series,
  };
  return drawSvg(option, widthPixels, HEIGHT_PIXELS + legendPixels);
}
