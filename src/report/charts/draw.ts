import { createRequire } from "node:module";
import type { EChartsOption } from "echarts";

// The single-file build loads in a third of the time that the modules take.
const echarts: typeof import("echarts") = createRequire(import.meta.url)("echarts");

/** As in assets/page.css. */
export const COLOURS = { ink: "#17232e", muted: "#566573", rule: "#d9dfe4", settled: "#0b6b62", lent: "#a84b08" };

export const LINE_STYLES = [
  { color: COLOURS.lent, symbol: "circle" },
  { color: "#2f66b3", symbol: "triangle" },
  { color: "#7a4fa3", symbol: "rect" },
  { color: COLOURS.settled, symbol: "roundRect" },
  { color: "#b8336a", symbol: "diamond" },
  { color: COLOURS.muted, symbol: "emptyCircle" },
];

const NARROW_PIXELS = 400;

export const AXIS = {
  axisLabel: { color: COLOURS.muted, hideOverlap: true },
  axisLine: { lineStyle: { color: COLOURS.muted } },
  axisTick: { show: false },
  splitLine: { lineStyle: { color: COLOURS.rule, width: 0.6 } },
  nameTextStyle: { color: COLOURS.muted, align: "left" },
} as const;

export const LEGEND = { top: 0, left: 0, padding: [4, 0], itemGap: 14, textStyle: { color: COLOURS.ink } };

export function isNarrow(widthPixels: number): boolean {
  return widthPixels < NARROW_PIXELS;
}

/** Draws to SVG here, so that the page needs no chart library and prints as it shows. */
export function drawSvg(option: EChartsOption, widthPixels: number, heightPixels: number): string {
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: widthPixels, height: heightPixels });
  try {
    chart.setOption({ animation: false, textStyle: { fontFamily: "Helvetica, Arial, sans-serif" }, ...option });
    // The style element holds only hover effects, which would promise an interaction that is not there.
    return chart.renderToSVGString().replace(/<style.*?<\/style>/s, "");
  } finally {
    chart.dispose();
  }
}
