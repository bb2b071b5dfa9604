import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { inject } from "vitest";

/** A path under SETOFF_REFERENCE_DATA, or null, with a notice, when that data is not at hand. */
export function referenceData(path: string, suite: string) {
  if (inject("isQuick")) return null;
  const root = process.env.SETOFF_REFERENCE_DATA;
  if (root && existsSync(resolve(root, path))) return resolve(root, path);
  process.stderr.write(`Skipped ${suite}: set SETOFF_REFERENCE_DATA to a folder that holds ${path}\n`);
  return null;
}
