import type { ShownBatch, Undone } from "../app/intake/batches.js";
import type { BatchContents, BatchRecord, JournalRecord } from "../domain/batch.js";
import { groupThousands } from "../domain/money.js";
import { noteLines } from "./batch-output.js";
import { formatTable, printable } from "./output.js";
import { countText, timeText } from "./stored-proposal-output.js";

const CHANGES_SHOWN_MAX = 20;
const LABEL_CHARACTERS_MAX = 60;

export function batchesText(batches: readonly BatchRecord[]): string {
  if (batches.length === 0) return "No batches. setoff ingest makes the first.";
  const rows = batches.map(({ id, created_at, kind, status, actor, read, added, label }) => [
    ...[String(id), timeText(created_at), kind, status, actor ?? "-"],
    ...[read, added].map((count) => count.toLocaleString("en")),
    label.length > LABEL_CHARACTERS_MAX ? `${label.slice(0, LABEL_CHARACTERS_MAX - 1)}…` : label,
  ]);
  return formatTable(["ID", "Made (UTC)", "Kind", "Status", "By", "Read", "Added", "Label"], rows);
}

export function shownBatchJson({ batch, contents: { changesOmitted, ...contents } }: ShownBatch): object {
  return { ...batch, ...contents, changes_omitted: changesOmitted };
}

export function shownBatchText({ batch, contents }: ShownBatch): string {
  const { id, kind, status, label, created_at, actor, undone_at } = batch;
  const counts = (["added", "duplicates", "conflicts", "held", "no_debt", "rejected"] as const)
    .filter((name) => name === "added" || batch[name] > 0)
    .map((name) => `${batch[name].toLocaleString("en")} ${name.replace("_", " ")}`);
  const undone = undone_at ? `, and undone ${timeText(undone_at)} UTC` : "";
  return [
    printable(`Batch ${id} (${kind}, ${status}): ${label}`),
    printable(`Made ${timeText(created_at)} UTC${actor === null ? "" : ` by ${actor}`}${undone}.`),
    `Read ${batch.read.toLocaleString("en")}: ${counts.join(", ")}.`,
    ...broughtLines("It brought", contents),
    ...changeLines(contents),
  ].join("\n");
}

export function undoneText({ batch: { id, kind, label }, contents, repeated, repeats, notes }: Undone): string {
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

function broughtLines(opening: string, contents: BatchContents): string[] {
  const totals = (["invoice", "payment", "repayment"] as const).flatMap((thing) =>
    contents[`${thing}s`].map(({ currency, count, amount }) =>
      `${countText(count, thing)} for ${groupThousands(amount)} ${currency}`.trim(),
    ),
  );
  return totals.length > 0 ? [`${opening} ${totals.join("; ")}.`] : [];
}

function changeLines({ changes, changesOmitted }: BatchContents): string[] {
  const shown = changes.filter(({ subject }) => subject !== "feed");
  if (shown.length === 0) return [];
  const rows = shown
    .slice(0, CHANGES_SHOWN_MAX)
    .map((entry) => [entry.action, `${entry.subject} ${entry.subject_id}`, differenceOf(entry)]);
  const more = shown.length - rows.length + changesOmitted;
  return [
    formatTable(["Action", "Changed", "How"], rows).replace(/^/gm, "  "),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more: see setoff.journal`] : []),
  ];
}

function differenceOf({ before, after }: JournalRecord): string {
  const names = Object.keys({ ...before, ...after }).filter(
    (name) => (before?.[name] ?? null) !== (after?.[name] ?? null),
  );
  return names.map((name) => `${name} ${before?.[name] ?? "none"} → ${after?.[name] ?? "none"}`).join(", ");
}
