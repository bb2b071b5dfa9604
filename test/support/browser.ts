import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, inject, onTestFinished } from "vitest";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome"];
const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => PROGRAMS.map((name) => join(folder, name)));
const executablePath = process.env.SETOFF_TEST_CHROMIUM || onPath.find((path) => existsSync(path));

/** For `describe.skipIf(!hasBrowser)`. */
export const hasBrowser = !inject("isQuick") && executablePath !== undefined;

if (!hasBrowser && !inject("isQuick")) {
  const notice = "The tests in a browser need Chromium on PATH, or its path in SETOFF_TEST_CHROMIUM.";
  if (process.env.CI === "true") throw new Error(`${notice} With CI=true they may not be skipped.`);
  process.stderr.write(`${notice} They were skipped.\n`);
}

let launched: ReturnType<typeof chromium.launch> | undefined;

/** For `afterAll`. */
export async function closeBrowser() {
  await (await launched)?.close();
  launched = undefined;
}

/** Opens a file offline. The running test fails if the page logs an error or asks for anything else. */
export async function openPage(path: string, options = {}) {
  launched ??= chromium.launch({ executablePath, args: OFFLINE_FLAGS });
  const page = await (await launched).newPage({ offline: true, ...options });
  const url = pathToFileURL(path).href;
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(`fetched ${request.url()}`));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
