import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { MANUAL_PAGES, ROOT } from "./pages.js";

const PAGES = ["README.md", "CONTRIBUTING.md", ...MANUAL_PAGES];

const proseOf = (url) => readFileSync(url, "utf8").replace(/^```[\s\S]*?^```/gm, "");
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
  const links = Array.from(proseOf(page).matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link);
  expect(links.filter((link) => !leadsSomewhere(link, page))).toEqual([]);
});

it("the README lists every page of the manual", () => {
  const readme = proseOf(new URL("README.md", ROOT));
  expect(PAGES.slice(1).filter((path) => !readme.includes(`](${path})`))).toEqual([]);
});
