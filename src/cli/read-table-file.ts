import type { Command } from "commander";
import type { TableOptions } from "../domain/table-options.js";
import type { TableReading } from "../domain/table-reading.js";
import { fileSource, type TableSource } from "../feeds/tables/source.js";
import { withProgress } from "./progress.js";
import { tableOptionsOf } from "./table-options.js";
import { tableListener } from "./table-readings.js";

/** Reads a table with the command's table flags. */
export function readTableFile<Table extends { readonly readings?: readonly TableReading[] }>(
  command: Command,
  path: string,
  read: (source: TableSource, options: TableOptions) => Promise<Table>,
): Promise<Table> {
  return withProgress(async (progress) => {
    progress(`Reading ${path}`);
    const table = await read(fileSource(path), tableOptionsOf(command));
    table.readings?.forEach(tableListener(command));
    return table;
  });
}
