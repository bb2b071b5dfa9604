// Runs before each test file.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { expect, inject } from "vitest";
import { testServers } from "../../scripts/services/scratch-ledger.js";

const { testPath } = expect.getState();
if (
  !inject("isQuick") &&
  !testServers() &&
  /\b(hasServers|BACK_ENDS|canStartServers)\b/.test(readFileSync(testPath, "utf8"))
) {
  process.stderr.write(`Skipped on Postgres and Neo4j: ${relative(process.cwd(), testPath)}\n`);
}
