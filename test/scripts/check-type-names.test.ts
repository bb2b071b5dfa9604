import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.js";

function checkBesideClaim(source) {
  const root = scratchFolder();
  mkdirSync(join(root, "deep"));
  writeFileSync(join(root, "claim.ts"), "export interface Claim {\n  amount: number;\n}\n");
  writeFileSync(join(root, "deep/other.ts"), source);
  return spawnSync(process.execPath, ["scripts/check-type-names.js", root], { encoding: "utf8" });
}

test.each([
  ["interface Claim {}", 1],
  ["\nexport type Claim = string;", 2],
  ["type Claim<Of> = Of[];", 1],
  ["export abstract class Claim extends Error {}", 1],
  ["export const enum Claim {}", 1],
  ["function f() {\n  type Claim =\n    | 1\n    | 2;\n}", 2],
  ['declare module "pg" {\n  interface Other {}\n}\nclass Claim {}', 4],
])("%j defines the name again", (source, line) => {
  expect(checkBesideClaim(source)).toMatchObject({
    status: 1,
    stderr: `Claim is defined more than once: claim.ts:1, deep/other.ts:${line}\n`,
  });
});

test.each([
  'import {\n  type Claim,\n} from "../claim.js";',
  'export type { Claim } from "../claim.js";',
  'declare module "../claim.js" {\n  interface Claim {\n    note: string;\n  }\n}',
  "// interface Claim {}\ninterface ClaimsRead {}",
])("%j does not", (source) => {
  expect(checkBesideClaim(source)).toMatchObject({ status: 0, stderr: "" });
});
