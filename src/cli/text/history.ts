import { groupThousands } from "../../domain/money.js";
import type { listBatches, showBatch, undoBatch } from "../../operations/definitions/history.js";
import type { OutputOf } from "../../operations/invoke.js";
import { formatTable, indented, printable } from "../output.js";
import { noteLines } from "./batch.js";
import { countText, timeText } from "./figures.js";

type ShownBatchJson = OutputOf<typeof showBatch>;

const CHANGES_SHOWN_MAX = 20;
const LABEL_CHARACTERS_MAX = 60;

export function batchesText(batches: OutputOf<typeof listBatches>["items"]): string {
  if (batches.length === 0) return "No batches. setoff ingest makes the first.";
  const rows = batches.map(({ id, created_at, kind, status, actor, read, added, label }) => [
    ...[String(id), timeText(created_at), kind, status, actor ?? "-"],
    ...[read, added].map((count) => count.toLocaleString("en")),
    label.length > LABEL_CHARACTERS_MAX ? `${label.slice(0, LABEL_CHARACTERS_MAX - 1)}…` : label,
  ]);
  return formatTable(["ID", "Made (UTC)", "Kind", "Status", "By", "Read", "Added", "Label"], rows);
}

export function shownBatchText(batch: ShownBatchJson): string {
  const { id, kind, status, label, created_at, actor, undone_at } = batch;
  const counts = (["added", "duplicates", "conflicts", "held", "no_debt", "rejected"] as const)
    .filter((name) => name === "added" || batch[name] > 0)
    .map((name) => `${batch[name].toLocaleString("en")} ${name.replace("_", " ")}`);
  const undone = undone_at ? `, and undone ${timeText(undone_at)} UTC` : "";
  return [
    printable(`Batch ${id} (${kind}, ${status}): ${label}`),
    printable(`Made ${timeText(created_at)} UTC${actor === null ? "" : ` by ${actor}`}${undone}.`),
    `Read ${batch.read.toLocaleString("en")}: ${counts.join(", ")}.`,
    ...broughtLines("It brought", batch),
    ...changeLines(batch),
  ].join("\n");
}

export function undoneText(contents: OutputOf<typeof undoBatch>): string {
  const { id, kind, label, repeated, also_undone: repeats, notes } = contents;
  if (repeated) return `Batch ${id} was undone already. Nothing changed.`;
  return [
    printable(`Batch ${id} (${kind}: ${label}) is undone.`),
    ...(repeats.length > 0 ? [`So is what only read the same again: batch ${repeats.join(", ")}.`] : []),
    ...broughtLines("Taken back:", contents),
    ...changeLines(contents),
    ...noteLines(notes),
    ...(contents.changes.some(({ subject }) => subject === "feed")
      ? ["The next pull reads its documents again, if the feed still has them."]
      : []),
  ].join("\n");
}

function broughtLines(opening: string, contents: ShownBatchJson): string[] {
  const totals = (["invoice", "payment", "repayment"] as const).flatMap((thing) =>
    contents[`${thing}s`].map(({ currency, count, amount }) =>
      `${countText(count, thing)} for ${groupThousands(amount)} ${currency}`.trim(),
    ),
  );
  return totals.length > 0 ? [`${opening} ${totals.join("; ")}.`] : [];
}

function changeLines({ changes, changes_omitted }: ShownBatchJson): string[] {
  const shown = changes.filter(({ subject }) => subject !== "feed");
  if (shown.length === 0) return [];
  const rows = shown
    .slice(0, CHANGES_SHOWN_MAX)
    .map((entry) => [entry.action, `${entry.subject} ${entry.subject_id}`, differenceOf(entry)]);
  const more = shown.length - rows.length + changes_omitted;
  return [
    indented(formatTable(["Action", "Changed", "How"], rows)),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more: see setoff.journal`] : []),
  ];
}

/** What a journal entry changed, such as `iban none → DE89...`. */
export function differenceOf({ before, after }: Pick<ShownBatchJson["changes"][number], "before" | "after">): string {
  const names = Object.keys({ ...before, ...after }).filter(
    (name) => (before?.[name] ?? null) !== (after?.[name] ?? null),
  );
  return names.map((name) => `${name} ${before?.[name] ?? "none"} → ${after?.[name] ?? "none"}`).join(", ");
}
