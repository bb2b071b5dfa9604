import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { releasedFixture } from "../support/released.js";
import { BACK_ENDS, freshStores, hasServers } from "../support/stores.js";
import { commandsOf, libraryOf, resultsOf, routesOf } from "./interface.js";
import { QUESTIONS, STORY, writeStoryFiles } from "./story.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const RELEASED = JSON.parse(releasedFixture("interface.json").toString());

function expectKept(released, today) {
  expect(released).not.toEqual([]);
  expect(released.filter((statement) => !today.includes(statement))).toEqual([]);
}

function storyFolder() {
  const folder = scratchFolder();
  writeStoryFiles(folder);
  return folder;
}

describe("today's interface has all of the release's", () => {
  it("commands, arguments, flags and variables", async () => {
    expectKept(RELEASED.commands, await commandsOf(ROOT));
  });

  it("exit codes and JSON fields", { tags: "slow" }, async () => {
    const [{ env }, cwd] = [await freshStores(BACK_ENDS.at(-1), { migrated: false }), storyFolder()];
    // The story pays a British bank. The release wrote that payout with no addresses, against the scheme's rules.
    writeFileSync(join(cwd, "addresses.csv"), "company,town,country\nFARM,Leeds,GB\n");
    const address = { SETOFF_FUNDER_TOWN: "Köln", SETOFF_FUNDER_COUNTRY: "DE" };
    const run = (args) => setoff(args, { env: { ...env, ...address }, cwd });
    expectKept(RELEASED.results, await resultsOf([...STORY, "companies import addresses.csv", ...QUESTIONS], run));
    if (hasServers) expectKept(RELEASED.graphResults, await resultsOf(["graph rebuild"], run));
  });

  it("library exports and their results' fields", async () => {
    expectKept(RELEASED.library, await libraryOf(ROOT, storyFolder()));
  });

  it("routes and metrics", async () => {
    expectKept(RELEASED.routes, await routesOf(ROOT, (await freshStores("embedded")).env));
  });
});
