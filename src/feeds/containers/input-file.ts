import type { ReadOptions } from "../../domain/read-options.js";
import type { Content } from "./content.js";

/** A file, or something packed in one. Opening is put off so that a failure is this entry's alone. */
export interface InputFile {
  readonly source: string;
  /** Whether it was merely found in a folder or an archive, where files that are no invoices are to be expected. */
  readonly found: boolean;
  /** From the profiles of the folders that it is in. */
  readonly profile?: ReadOptions;
  open(): Content | Promise<Content>;
}
