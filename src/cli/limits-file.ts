import type { Command } from "commander";
import type { FileLimit } from "../engine/solve-networks.js";
import { fileSource } from "../feeds/tables/source.js";

/** The table that --limits names, if any. Of the table flags, only those that are not about columns apply to it. */
export async function readLimitsFile(command: Command): Promise<FileLimit | undefined> {
  const { limits, decimal, encoding } = command.opts();
  if (!limits) return undefined;
  const { readLimits } = await import("../app/companies/read-limits.js");
  return readLimits(fileSource(limits), { decimal, encoding });
}
