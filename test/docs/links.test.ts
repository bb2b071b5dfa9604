import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { MANUAL_PAGES, ROOT } from "./pages.js";

const PAGES = ["README.md", "CONTRIBUTING.md", ...MANUAL_PAGES];

const proseOf = (url) => readFileSync(url, "utf8").replace(/^```[\s\S]*?^```/gm, "");
const linksOf = (page) => Array.from(proseOf(page).matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link);
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

function leadsSomewhere(link, page) {
  const target = new URL(link, page);
  if (target.protocol !== "file:") return true;
  if (!existsSync(target)) return false;
  const anchors = () => Array.from(proseOf(target).matchAll(/^#+ (.+)$/gm), ([, heading]) => `#${anchorOf(heading)}`);
  return target.hash === "" || anchors().includes(target.hash);
}

it.each(PAGES)("every link of %s leads to a file, and to a heading in it", (path) => {
  const page = new URL(path, ROOT);
  expect(linksOf(page).filter((link) => !leadsSomewhere(link, page))).toEqual([]);
});

it.each(["README.md", "docs/README.md"])("%s lists every page of the manual", (path) => {
  const page = new URL(path, ROOT);
  const linked = [page, ...linksOf(page).map((link) => new URL(link, page))].map(String);
  expect(PAGES.slice(1).filter((other) => !linked.includes(String(new URL(other, ROOT))))).toEqual([]);
});

it("the glossary defines each word once", () => {
  const rows = proseOf(new URL("docs/reference/glossary.md", ROOT)).matchAll(/^\| (?!word )(.+?) \|/gm);
  const words = Array.from(rows).flatMap(([, cell]) => cell.split(", "));
  expect(words).toContain("likeness");
  expect(words.filter((word, place) => words.indexOf(word) !== place)).toEqual([]);
});
