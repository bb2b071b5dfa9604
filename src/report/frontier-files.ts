import { type Frontier, pointRecord } from "../domain/frontier.js";
import { csvChunks } from "./files/csv.js";
import type { FileContent } from "./files/write-whole.js";

const CSV_COLUMNS = [
  "strategy",
  "goal",
  "goal_reached",
  "inclusion",
  "settlement",
  "financing",
  "financing_bound",
  "amplification",
  "gap",
] as const;

export const FRONTIER_FILES = { csv: "frontier.csv", chart: "frontier.svg" };

/** Those of the two that are wanted, by name. */
export async function frontierFiles(
  frontiers: readonly Frontier[],
  { csv, chart }: { readonly csv?: boolean; readonly chart?: boolean },
): Promise<[name: string, content: FileContent][]> {
  const files: [string, FileContent][] = [];
  if (csv) {
    const rows = frontiers.flatMap(({ currency, points }) =>
      points
        .map((point) => pointRecord(point, currency))
        .map((record) => [currency, ...CSV_COLUMNS.map((name) => record[name])]),
    );
    files.push([FRONTIER_FILES.csv, csvChunks(["currency", ...CSV_COLUMNS], rows)]);
  }
  if (chart) files.push([FRONTIER_FILES.chart, (await import("./charts/frontier-chart.js")).frontierSvg(frontiers)]);
  return files;
}
