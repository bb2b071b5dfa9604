// The options and the uploads of the operations that read files.
import { z } from "../../app/zod.js";
import { pickCamelKeys, snakeKeys } from "../../domain/key-case.js";
import type { ReadOptions } from "../../domain/read-options.js";
import type { TableOptions } from "../../domain/table-options.js";
import type { TableReading } from "../../domain/table-reading.js";
import { optionSchemas } from "../../feeds/option-schemas.js";
import { fileSource, type TableSource } from "../../feeds/tables/source.js";
import type { Call, Upload } from "../operation.js";

const { ofTables, ofInvoices } = optionSchemas(z, z.string().max(1_000));

export const TABLE_FIELDS = z.object(snakeKeys(ofTables)).partial().shape;
export const READ_FIELDS = z.object(snakeKeys(ofInvoices)).partial().shape;
/** A total holds for one file, so a feed takes none. */
export const FEED_READ_FIELDS = z.object(READ_FIELDS).omit({ expect_total: true }).shape;

export function readOptionsIn(input: object): ReadOptions {
  return pickCamelKeys<ReadOptions>(ofInvoices, input);
}

export function sourceOf({ name, path }: Upload): TableSource {
  return { ...fileSource(path), name };
}

/** Reads the one table of the upload `file`, with the input's table options. */
export async function readUploadedTable<Table extends { readonly readings?: readonly TableReading[] }>(
  { uploads, progress, onTable }: Call,
  input: object,
  read: (source: TableSource, options: TableOptions) => Promise<Table>,
): Promise<Table> {
  const [file] = uploads.file as Upload[];
  progress(`Reading ${file.name}`);
  const table = await read(sourceOf(file), pickCamelKeys<TableOptions>(ofTables, input));
  for (const reading of table.readings ?? []) onTable(reading);
  return table;
}
