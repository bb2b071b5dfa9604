import type { Command } from "commander";
import type { TableOptions } from "../domain/table-options.js";
import { fileSource, type TableSource } from "../feeds/tables/source.js";
import { withProgress } from "./progress.js";
import { tableOptionsOf } from "./table-options.js";

/** Reads a table with the command's table flags. */
export function readTableFile<Table>(
  command: Command,
  path: string,
  read: (source: TableSource, options: TableOptions) => Promise<Table>,
): Promise<Table> {
  return withProgress((progress) => {
    progress(`Reading ${path}`);
    return read(fileSource(path), tableOptionsOf(command));
  });
}
