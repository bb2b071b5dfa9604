import { createReadStream } from "node:fs";
import { Readable } from "node:stream";

/** The bytes of a table. They may be opened more than once, and are seldom read to the end more than once. */
export interface TableSource {
  readonly name: string;
  /** For a table beside the main input, whose sheet an option of its own names, such as `limits_sheet`. */
  readonly sheetChoice?: { readonly option: string; readonly wanted: string | undefined };
  open(): Readable;
}

const CHUNK_BYTES = 64 * 1024;

export function fileSource(path: string): TableSource {
  return { name: path, open: () => createReadStream(path, { highWaterMark: CHUNK_BYTES }) };
}

export function bufferSource(name: string, bytes: Buffer): TableSource {
  return { name, open: () => Readable.from([bytes]) };
}

/** The source in pieces of one size, however its stream cuts it, so that the same bytes always read the same. */
export async function* chunksOf(source: TableSource): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of source.open()) {
    rest = rest.length === 0 ? piece : Buffer.concat([rest, piece]);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) yield rest.subarray(0, CHUNK_BYTES);
  }
  if (rest.length > 0) yield rest;
}

export async function headOf(source: TableSource): Promise<Buffer> {
  for await (const chunk of chunksOf(source)) return chunk;
  return Buffer.alloc(0);
}

/** The sheet of each table that a clearing takes beside its invoices, where its file is a workbook. */
export type PolicySheets = Readonly<Partial<Record<"limits" | "cash" | "rates", string>>>;

export function onSheet(source: TableSource, table: keyof PolicySheets, sheets: PolicySheets = {}): TableSource {
  return { ...source, sheetChoice: { option: `${table}_sheet`, wanted: sheets[table] } };
}
