import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { validateXML } from "xmllint-wasm";
import { wordsOf } from "../report/samples.js";
import { playPage } from "./play-page.js";

it("the treasurers' page runs as shown, and its files are valid and name no funder", async () => {
  const { cwd } = await playPage("docs/guides/treasurer/treasurers.md", "examples/netting");
  const paths = readdirSync(cwd, { recursive: true }).filter((path) =>
    /^(proposal|report)-.*\.(xml|csv|html)$/.test(path),
  );
  const texts = paths.map((fileName) => ({ fileName, contents: readFileSync(join(cwd, fileName), "utf8") }));
  for (const { fileName, contents } of texts)
    expect(fileName + wordsOf(contents)).not.toMatch(/funder|loan|lend|\blent\b|borrow/i);

  const xml = texts
    .filter(({ fileName }) => fileName.endsWith(".xml"))
    .map(({ contents }, at) => ({ fileName: `${at}.xml`, contents }));
  const schema = readFileSync(new URL("../report/funder/fixtures/pain.001.001.09.xsd", import.meta.url), "utf8");
  expect((await validateXML({ schema, xml })).errors).toEqual([]);
  expect(xml.map(({ contents }) => contents.match(/Ccy="(\w+)"/)[1]).sort()).toEqual(["EUR", "GBP", "JPY"]);
  expect(new Set(xml.map(({ contents }) => contents.match(/<MsgId>(.*?)</)[1])).size).toBe(3);
});
