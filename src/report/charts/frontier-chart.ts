import type { EChartsOption, SeriesOption } from "echarts";
import type { Frontier, FrontierPoint } from "../../domain/frontier.js";
import type { RecountedFigures } from "../../domain/proposal.js";
import { compact, plotted, share } from "../format.js";
import { AXIS, COLOURS, drawSvg, isNarrow, LEGEND, LINE_STYLES } from "./draw.js";

const PANEL_WIDTH_PIXELS = 560;
const HEIGHT_PIXELS = 360;
const MARGIN_PIXELS = 20;
const LOGARITHMIC_FROM_RATIO = 30;

/** Financing against inclusion, with the bound and, if one is given, a proposal marked. */
export function financingChart(
  { currency, points }: Frontier,
  widthPixels: number,
  proposal?: Pick<RecountedFigures, "inclusion" | "financing">,
): string {
  const series = [
    ...strategyLines(points, ({ financing }) => plotted(financing, currency)),
    boundLine(points, currency),
  ];
  const legend = { ...LEGEND, data: series.map(({ name }) => String(name)) };
  const extent = Math.max(...points.map(({ inclusion }) => inclusion));
  if (proposal) series.push(proposalMark(proposal.inclusion, plotted(proposal.financing, currency), extent));
  const option = { ...panel(`Financing (${currency})`, "value", widthPixels), legend, series };
  return drawSvg(option, widthPixels, isNarrow(widthPixels) ? 300 : HEIGHT_PIXELS);
}

/** A picture of its own: a row for each currency, with financing on the left and amplification on the right. */
export function frontierSvg(frontiers: readonly Frontier[]): string {
  const [across, down] = [PANEL_WIDTH_PIXELS + MARGIN_PIXELS, HEIGHT_PIXELS + MARGIN_PIXELS];
  const panels = frontiers.flatMap((frontier, row) =>
    [financingChart(frontier, PANEL_WIDTH_PIXELS), amplificationChart(frontier)].map(
      (svg, column) =>
        `<g transform="translate(${MARGIN_PIXELS + column * across} ${MARGIN_PIXELS + row * down})">${svg}</g>`,
    ),
  );
  const [width, height] = [MARGIN_PIXELS + 2 * across, MARGIN_PIXELS + frontiers.length * down];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>Financing and amplification against inclusion</title>
<rect width="100%" height="100%" fill="#fff"/>
${panels.join("\n")}
</svg>
`;
}

function amplificationChart({ currency, points }: Frontier): string {
  const finite = points.flatMap(({ amplification }) => amplification || []);
  const scale = Math.max(...finite) > LOGARITHMIC_FROM_RATIO * Math.min(...finite) ? "log" : "value";
  const gaps = points.some(({ amplification }) => amplification === null) ? "; no dot where nothing is lent" : "";
  const axes = panel(`Amplification (${currency} settled for each 1 lent${gaps})`, scale, PANEL_WIDTH_PIXELS);
  const series = strategyLines(points, ({ amplification }) => amplification || null);
  return drawSvg({ ...axes, legend: LEGEND, series }, PANEL_WIDTH_PIXELS, HEIGHT_PIXELS);
}

function panel(name: string, scale: "value" | "log", widthPixels: number): EChartsOption {
  return {
    grid: { left: 44, right: 20, top: 62, bottom: 46 },
    xAxis: {
      ...AXIS,
      type: "value",
      min: 0,
      splitNumber: isNarrow(widthPixels) ? 5 : 10,
      splitLine: { show: false },
      name: "Inclusion (share of the debt settled)",
      nameLocation: "middle",
      nameGap: 28,
      nameTextStyle: { color: COLOURS.muted },
      axisLabel: { ...AXIS.axisLabel, formatter: share },
    },
    yAxis: {
      ...AXIS,
      type: scale,
      name,
      axisLine: { show: false },
      axisLabel: { ...AXIS.axisLabel, formatter: compact },
    },
  };
}

function strategyLines(
  points: readonly FrontierPoint[],
  heightOf: (point: FrontierPoint) => number | null,
): SeriesOption[] {
  // Whole invoices overshoot a goal, at times past the next one.
  const ordered = points.toSorted((left, right) => left.inclusion - right.inclusion);
  return [...new Set(points.map(({ strategy }) => strategy))].map((name, index) => ({
    ...LINE_STYLES[index % LINE_STYLES.length],
    type: "line",
    name,
    symbolSize: 7,
    data: ordered.filter(({ strategy }) => strategy === name).map((point) => [point.inclusion, heightOf(point)]),
  }));
}

/** A bound holds for any strategy at its goal, or at the inclusion reached if that is less, and at every higher one. */
function boundLine(points: readonly FrontierPoint[], currency: string): SeriesOption {
  const placeOf = ({ goal, inclusion }: FrontierPoint): number => Math.min(goal, inclusion);
  const strongestAt = (place: number): number =>
    Math.max(
      ...points.filter((point) => placeOf(point) <= place).map((point) => plotted(point.financingBound, currency)),
    );
  const places = [...new Set(points.map(placeOf))].sort((left, right) => left - right);
  return {
    type: "line",
    name: "proven minimum",
    color: COLOURS.muted,
    symbol: "diamond",
    symbolSize: 4,
    lineStyle: { type: "dashed", width: 1.5, color: COLOURS.ink },
    areaStyle: { opacity: 0.08 },
    // On top, or a tight bound would vanish under the line that it bounds.
    z: 4,
    data: places.map((place) => [place, strongestAt(place)]),
  };
}

function proposalMark(inclusion: number, financing: number, extent: number): SeriesOption {
  const align = inclusion <= extent / 4 ? "left" : "right";
  return {
    type: "scatter",
    data: [[inclusion, financing]],
    symbolSize: 15,
    z: 5,
    itemStyle: { color: COLOURS.ink, borderColor: "#fff", borderWidth: 2, opacity: 1 },
    label: {
      show: true,
      formatter: "This proposal",
      position: "top",
      align,
      color: COLOURS.ink,
      fontWeight: "bold",
      fontSize: 13,
    },
  };
}
