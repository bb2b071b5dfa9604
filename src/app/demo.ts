import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Progress } from "../domain/progress.js";
import { defaultSolveOptions } from "../engine/solve-options.js";
import { readDocuments } from "../feeds/read-documents.js";
import { writeWhole } from "../report/files/write-whole.js";
import { withContext } from "./context.js";
import { generatedCsv } from "./generate/generated-csv.js";
import { ingest, receive } from "./intake/ingest.js";
import { type RunResult, runClearing } from "./proposals/run/run-clearing.js";

export interface DemoRecipe {
  readonly invoices: number;
  readonly seed: number;
  readonly inclusion: number;
}

/** Ingests and clears a generated network in a throwaway embedded ledger, whatever stores the user has set up. */
export async function runDemo(recipe: DemoRecipe, progress: Progress): Promise<RunResult> {
  const home = mkdtempSync(join(tmpdir(), "setoff-demo-"));
  const stores = { databaseUrl: null, neo4j: null, home, actor: "demo", throwaway: true };
  const file = join(home, "invoices.csv");
  try {
    await writeWhole(file, generatedCsv(recipe, progress));
    progress("Creating a ledger");
    return await withContext(stores, { progress }, async (context) => {
      await ingest(context, await receive({ label: "demo", documents: readDocuments([file], {}) }));
      return runClearing(context, { options: defaultSolveOptions({ inclusion: recipe.inclusion }) });
    });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
