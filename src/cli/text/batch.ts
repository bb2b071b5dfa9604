import type { Command } from "commander";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import { isUnreadable } from "../../domain/admission/batch-summary.js";
import { locate } from "../../domain/admission/invoice-key.js";
import { SetoffError } from "../../domain/errors.js";
import { groupThousands } from "../../domain/money.js";
import { DIFFERENCE_KINDS, type DifferenceKind } from "../../domain/open-items.js";
import type { ingestDocuments } from "../../operations/definitions/intake.js";
import type { OutputOf } from "../../operations/invoke.js";
import type { BatchJson } from "../../operations/views/batch.js";
import { batchJson } from "../../operations/views/batch.js";
import { EXIT_INPUT_REJECTED, formatTable, indented, printable, printResult } from "../output.js";
import { countText } from "./figures.js";

const ROWS_SHOWN_MAX = 20;

const OUTCOME_WORDS = {
  added: "added",
  duplicates: "already known",
  conflicts: "in conflict",
  held: "held",
  no_debt: "with no debt",
  rejected: "rejected",
};

/** What a command calls the things it reads, and each outcome where the usual word would mislead. */
export interface BatchWords extends Partial<typeof OUTCOME_WORDS> {
  readonly one: string;
  readonly many: string;
  /** The view that lists what was not taken. */
  readonly view: string;
}

export const DOCUMENT_WORDS: BatchWords = { one: "document", many: "documents", view: "setoff.documents" };
export const RECEIPT_WORDS: BatchWords = {
  one: "payment",
  many: "payments",
  no_debt: "for something else",
  view: "setoff.pay_ins",
};

type IngestJson = OutputOf<typeof ingestDocuments>;

/** Sets exit code 3 when some input was not taken, and says whether it did. */
export function flagUntaken({ conflicts, held, rejected }: Omit<BatchJson, "batch_id">): boolean {
  const isUntaken = conflicts + held + rejected > 0;
  if (isUntaken) process.exitCode = EXIT_INPUT_REJECTED;
  return isUntaken;
}

export function batchText(batch: BatchJson, words: BatchWords = DOCUMENT_WORDS): string {
  const { batch_id: id, read, notes } = batch;
  const outcomes = (Object.keys(OUTCOME_WORDS) as (keyof typeof OUTCOME_WORDS)[])
    .filter((outcome) => outcome === "added" || batch[outcome] > 0)
    .map((outcome) => `${batch[outcome].toLocaleString("en")} ${words[outcome] ?? OUTCOME_WORDS[outcome]}`);
  const lines = [
    `Read ${countText(read, words.one, words.many)}${id === null ? "" : ` (batch ${id})`}: ${outcomes.join(", ")}.`,
    ...noteLines(notes),
  ];
  const more = Math.max(0, notes.length - ROWS_SHOWN_MAX) + batch.notes_omitted;
  if (more > 0) lines.push(`  and ${more.toLocaleString("en")} more${id === null ? "" : `: see ${words.view}`}`);
  return lines.join("\n");
}

export function noteLines(notes: BatchJson["notes"]): string[] {
  return notes.slice(0, ROWS_SHOWN_MAX).map((note) => {
    const label = note.id === null || !["held", "conflict"].includes(note.outcome) ? "" : ` #${note.id}`;
    const number = note.number === null ? "" : ` (number ${note.number})`;
    return printable(`  ${note.outcome}${label}: ${locate(note)}${number}: ${note.reason}`);
  });
}

/** Prints a stored batch. `mayBeList` is for an ingest, which could have been meant as an open-items list. */
export function printBatch(
  command: Command,
  batch: IngestJson,
  words: BatchWords = DOCUMENT_WORDS,
  mayBeList = false,
): void {
  const { held, conflicts, duplicates, open_items: list } = batch;
  const lines = [
    batchText(batch, words),
    ...(words === DOCUMENT_WORDS && held + conflicts > 0
      ? ["Decide on these with: setoff documents list | release ID | dismiss ID"]
      : []),
    ...(mayBeList && !list && conflicts > 0 && duplicates > 0
      ? ["If these are balances that have since fallen, undo this batch and ingest it with --open-items."]
      : []),
    ...(list ? listLines(list) : []),
  ];
  printResult(command, batch, () => lines.join("\n"));
  flagUntaken(batch);
}

/** For a command whose result is something else: says on stderr what became of its files, and sets the exit code. */
export function tellOfInput(command: Command, summary: BatchSummary): BatchJson {
  const input = batchJson(summary);
  if (isUnreadable(summary)) {
    throw new SetoffError(`no invoice could be read.\n${batchText(input)}`, {
      code: "unreadable_input",
      facts: { input },
    });
  }
  if (flagUntaken(input) || !command.optsWithGlobals().json) process.stderr.write(`${batchText(input)}\n`);
  return input;
}

const DIFFERENCE_WORDS: Record<DifferenceKind, string> = {
  new: "new",
  lowered: "lowered",
  closed: "closed",
  raised: "raised",
  still_listed: "listed with more than is open",
};

function listLines(list: NonNullable<IngestJson["open_items"]>): string[] {
  const kinds = DIFFERENCE_KINDS.filter((kind) => list[kind] > 0);
  const tally = [
    ...kinds.map((kind) => `${list[kind].toLocaleString("en")} ${DIFFERENCE_WORDS[kind]}`),
    `${list.unchanged.toLocaleString("en")} unchanged`,
  ];
  const heading = printable(`Open items of ${list.companies.join(", ")} as of ${list.as_of}: ${tally.join(", ")}.`);
  const rows = list.differences
    .slice(0, ROWS_SHOWN_MAX)
    .map((row) => [
      row.kind === "still_listed" && Number(row.settled) > 0 ? "settled, but still listed" : DIFFERENCE_WORDS[row.kind],
      ...[row.number, row.debtor, row.creditor, row.currency],
      ...[row.listed, row.open_before, row.open_after].map((amount) => groupThousands(amount ?? "-")),
    ]);
  if (rows.length === 0) return [heading];
  const more = kinds.reduce((sum, kind) => sum + list[kind], 0) - rows.length;
  const header = ["Difference", "Number", "Debtor", "Creditor", "Currency", "Listed", "Was open", "Is open"];
  return [
    heading,
    indented(formatTable(header, rows)),
    ...(more > 0 ? [`  and ${more.toLocaleString("en")} more`] : []),
  ];
}
