import type { Progress } from "../../domain/progress.js";
import type { ReadOptions } from "../../domain/read-options.js";
import { readDocuments } from "../../feeds/read-documents.js";
import { networksOfDocuments, type ReadNetworks } from "./networks/networks-of-documents.js";

/** The open debts in the files, by the same rules as `ingest` but with no database. */
export function readNetworks(paths: string[], options: ReadOptions, progress: Progress): Promise<ReadNetworks> {
  return networksOfDocuments(readDocuments(paths, options), progress);
}
