import { type Frontier, pointRecord } from "../domain/frontier.js";
import { csvChunks } from "./files/csv.js";
import { writeWhole } from "./files/write-whole.js";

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
];

export async function writeFrontiers(
  frontiers: readonly Frontier[],
  { csvPath, svgPath }: { csvPath?: string; svgPath?: string },
): Promise<void> {
  if (csvPath !== undefined) {
    const rows = frontiers.flatMap(({ currency, points }) =>
      points
        .map((point) => pointRecord(point, currency))
        .map((record) => [currency, ...CSV_COLUMNS.map((name) => record[name])]),
    );
    await writeWhole(csvPath, csvChunks(["currency", ...CSV_COLUMNS], rows));
  }
  if (svgPath !== undefined) {
    const { frontierSvg } = await import("./charts/frontier-chart.js");
    await writeWhole(svgPath, frontierSvg(frontiers));
  }
}
