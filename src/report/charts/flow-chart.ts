import type { Account } from "../../domain/account.js";
import { compact, plotted, shortened } from "../format.js";
import { showable } from "../markup.js";
import { COLOURS, drawSvg, isNarrow } from "./draw.js";

/** All that one company pays another. */
export interface Flow {
  readonly debtor: Account;
  readonly creditor: Account;
  readonly amount: bigint;
  readonly invoices: number;
}

const PIXELS_PER_FLOW = 34;
const PIXELS_PER_CHARACTER = 8;
const NODE_GAP_PIXELS = 14;

/** Payers on the left, payees on the right. A company that is both stands on each side, so nothing loops back. */
export function flowChart(flows: readonly Flow[], currency: string, widthPixels: number): string {
  const narrow = isNarrow(widthPixels);
  const nodes = new Map<string, object>();
  let longestLabel = 0;
  const nodeOf = ({ company, position }: Account, side: "left" | "right"): string => {
    const name = `${side} ${company.id}`;
    const label = showable(shortened(company.name ?? company.id, narrow ? 19 : 32)).replace(/\s/g, " ");
    longestLabel = Math.max(longestLabel, label.length);
    const inward = side === "left" ? "right" : "left";
    nodes.set(name, {
      name,
      itemStyle: { color: position < 0n ? COLOURS.lent : COLOURS.settled },
      label: { position: narrow ? inward : side, formatter: () => label },
    });
    return name;
  };
  const links = flows.map(({ debtor, creditor, amount }) => ({
    source: nodeOf(debtor, "left"),
    target: nodeOf(creditor, "right"),
    value: plotted(amount, currency),
  }));
  const margin = narrow ? 0 : PIXELS_PER_CHARACTER * (longestLabel + 2);
  const sankey = {
    type: "sankey",
    left: margin,
    right: margin,
    top: 8,
    bottom: 8,
    nodeWidth: 10,
    nodeGap: NODE_GAP_PIXELS,
    label: { color: COLOURS.ink, fontSize: narrow ? 11 : 13, textBorderWidth: 0 },
    edgeLabel: {
      show: true,
      color: COLOURS.muted,
      fontSize: 11,
      formatter: ({ value }: { value?: unknown }) => compact(Number(value)),
    },
    // Where bands cross, their amounts would be printed over each other. The table under the chart has them all.
    labelLayout: ({ dataType }: { dataType?: string }) => ({ hideOverlap: dataType === "edge" }),
    lineStyle: { color: "source", opacity: 0.22 },
  } as const;
  const heightPixels = 40 + PIXELS_PER_FLOW * flows.length;
  return drawSvg({ series: [{ ...sankey, data: [...nodes.values()], links }] }, widthPixels, heightPixels);
}
