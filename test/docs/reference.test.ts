import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { referencePages } from "../../scripts/reference.js";
import { ERROR_CODES } from "../../src/domain/error-codes.js";
import { ROOT } from "./pages.js";

const read = (path) => readFileSync(new URL(path, ROOT), "utf8");

it("the generated pages are up to date: if not, npm run reference", async () => {
  for (const [path, text] of Object.entries(await referencePages())) expect(read(path)).toBe(text);
});

it("every error code is given somewhere", () => {
  const files = readdirSync(new URL("src", ROOT), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const source = files.map((file) => read(`src/${file}`)).join("");
  expect(Object.keys(ERROR_CODES).filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});
