import { groupThousands } from "../domain/money.js";
import { DIFFERENCE_KINDS, type DifferenceKind, type ListDifferences } from "../domain/open-items.js";
import { formatTable, printable } from "./output.js";

const ROWS_SHOWN_MAX = 20;
const WORDS: Record<DifferenceKind, string> = {
  new: "new",
  lowered: "lowered",
  closed: "closed",
  raised: "raised",
  still_listed: "listed with more than is open",
};

export function listJson({ asOf, companies, counts, differences }: ListDifferences): object {
  return { as_of: asOf, companies, ...counts, differences };
}

export function listText({ asOf, companies, counts, differences }: ListDifferences): string {
  const kinds = DIFFERENCE_KINDS.filter((kind) => counts[kind] > 0);
  const tally = [
    ...kinds.map((kind) => `${counts[kind].toLocaleString("en")} ${WORDS[kind]}`),
    `${counts.unchanged.toLocaleString("en")} unchanged`,
  ];
  const heading = printable(`Open items of ${companies.join(", ")} as of ${asOf}: ${tally.join(", ")}.`);
  const rows = differences
    .slice(0, ROWS_SHOWN_MAX)
    .map((row) => [
      row.kind === "still_listed" && Number(row.settled) > 0 ? "settled, but still listed" : WORDS[row.kind],
      ...[row.number, row.debtor, row.creditor, row.currency],
      ...[row.listed, row.open_before, row.open_after].map((amount) => groupThousands(amount ?? "-")),
    ]);
  if (rows.length === 0) return heading;
  const more = kinds.reduce((sum, kind) => sum + counts[kind], 0) - rows.length;
  return [
    heading,
    formatTable(
      ["Difference", "Number", "Debtor", "Creditor", "Currency", "Listed", "Was open", "Is open"],
      rows,
    ).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
  ].join("\n");
}
