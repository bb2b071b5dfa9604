import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.js";

function check(file, source) {
  const root = scratchFolder();
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), source);
  return spawnSync(process.execPath, ["scripts/check-imports.js", root], { encoding: "utf8" });
}

test.each([
  ["cli/commands/a.ts", 'import { b } from "../../app/b.js";\nimport { c } from "../c.js";'],
  ["app/a.ts", 'import { b } from "../graph/b.js";\nimport pg from "pg";'],
  ["graph/a.ts", '// Never import { b } from "../ledger/b.js".\nimport type { b } from "../domain/b.js";'],
  ["index.ts", 'export { b } from "./library/b.js";'],
])("%s may import downwards", (file, source) => {
  expect(check(file, source)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["cli/a.ts", '\nimport { b } from "../ledger/b.js";', "cli/a.ts:2: cli may not import ledger"],
  ["cli/a.ts", 'const { b } = await import(\n"../solver/b.js");', "cli may not import solver"],
  ["graph/deep/a.ts", 'import type {\n  b,\n  c,\n} from "../../ledger/b.js";', "graph may not import ledger"],
  ["solver/a.ts", 'export * from "../app/b.js";', "solver may not import app"],
  ["app/a.ts", 'import "../cli/b.js";', "app may not import cli"],
  ["app/a.ts", 'import "../../test/b.js";', "app may not import .."],
  ["engine/a.ts", 'import "../ledger/b.js";', "engine may not import ledger"],
  ["scheduler/a.ts", 'import "../ledger/b.js";', "scheduler may not import ledger"],
  ["domain/a.ts", 'import { z } from "zod";', "domain may not import zod"],
  ["utilities/a.ts", "", "utilities is not a known layer"],
])("%s fails the check with %j", (file, source, message) => {
  expect(check(file, source)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test("subjects of app may not import each other in a circle", () => {
  const root = scratchFolder();
  for (const [subject, imported] of ["ab", "bc", "ca"]) {
    mkdirSync(join(root, "app", subject), { recursive: true });
    writeFileSync(join(root, "app", subject, "x.ts"), `import type { X } from "../${imported}/y.js";`);
  }
  const { status, stderr } = spawnSync(process.execPath, ["scripts/check-imports.js", root], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, "app has a circle: a imports b imports c imports a\n"]);
});
