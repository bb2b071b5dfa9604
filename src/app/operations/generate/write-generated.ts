import type { Progress } from "../../../domain/progress.js";
import { writeWhole } from "../../../report/files/write-whole.js";
import { type CsvRecipe, generatedCsv } from "./generated-csv.js";

export function writeGenerated(path: string, recipe: CsvRecipe, progress: Progress): Promise<void> {
  return writeWhole(path, generatedCsv(recipe, progress));
}
