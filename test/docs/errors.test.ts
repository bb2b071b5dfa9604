import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";

const ROOT = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");
const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, code]) => code);

it("docs/reference/errors.md lists exactly the codes that the source gives, and advice is for those alone", () => {
  const files = readdirSync(new URL("src", ROOT), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const given = new Set(files.flatMap((file) => found(read(`src/${file}`), /\bcode(?::| \?\?| =) "([a-z_]+)"/g)));
  expect(found(read("docs/reference/errors.md"), /^\| `(\w+)` \|/gm).sort()).toEqual([...given].sort());
  expect([...given]).toEqual(expect.arrayContaining(found(read("src/cli/advice.ts"), /^ {2}(\w+): /gm)));
});
