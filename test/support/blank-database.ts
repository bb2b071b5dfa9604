import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";

/** Creating an embedded database takes seconds, so tests start from copies of this one, which has no schema yet. */
export default async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "setoff-test-"));
  await (await PGlite.create(folder)).close();
  provide("blankDatabase", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
