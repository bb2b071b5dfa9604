import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { FIRST_RELEASE, releasedJson, SECOND_RELEASE } from "../support/released.js";
import { BACK_ENDS, freshStores, hasServers } from "../support/stores.js";
import * as story from "./f3c8fc7/story.js";
import { commandOf, commandsOf, libraryOf, resultsOf, routesOf } from "./interface.js";
import { writeStoryFiles } from "./story-files.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const [FIRST, SECOND] = [FIRST_RELEASE, SECOND_RELEASE].map((release) => releasedJson(release, "interface.json"));
const ofBoth = (part) => [...FIRST[part], ...SECOND[part]];

function expectKept(released, today) {
  expect(released).not.toEqual([]);
  expect.soft(released.filter((statement) => !today.includes(statement))).toEqual([]);
}

function storyFolder() {
  const folder = scratchFolder();
  writeStoryFiles(story, folder);
  return folder;
}

describe("today's interface has all of the releases'", () => {
  it("commands, arguments, flags and variables", async () => {
    expectKept(ofBoth("commands"), await commandsOf(ROOT));
  });

  it("exit codes and JSON fields", { tags: "slow" }, async () => {
    const cwd = storyFolder();
    const commandsOn = async (backEnd) => {
      const { env } = await freshStores(backEnd, { migrated: false });
      return (args) => setoff(args, { env: { ...env, ...story.SETTINGS }, cwd });
    };
    const run = await commandsOn(BACK_ENDS.at(-1));
    // The second story starts with the first, so one playing serves both.
    const early = await resultsOf(story.AS_FIRST_RELEASE, run);
    expectKept(FIRST.results, early);
    expectKept(SECOND.results, [...early, ...(await resultsOf(story.BEYOND_FIRST_RELEASE, run))]);
    expectKept(SECOND.emptyLedgerResults, await resultsOf(story.ON_EMPTY_LEDGER, await commandsOn("embedded")));
    if (hasServers) expectKept(ofBoth("graphResults"), await resultsOf(["graph rebuild"], run));
  });

  it("library exports and their results' fields", async () => {
    expectKept(ofBoth("library"), await libraryOf(ROOT, storyFolder()));
  });

  it("routes and metrics", async () => {
    expectKept(ofBoth("routes"), await routesOf(ROOT, (await freshStores("embedded")).env));
  });
});

it("the record has a result of every command that was released, and of every dry run", () => {
  const matching = (statements, pattern) => statements.flatMap((statement) => pattern.exec(statement)?.[1] ?? []);
  const results = [...SECOND.results, ...SECOND.emptyLedgerResults, ...SECOND.graphResults];
  const succeeded = matching(results, /^(.*): exits with [03]$/).map(commandOf);
  const commands = matching(SECOND.commands, /^(.*): demands at most 2 arguments$/);
  const onlyGroups = (name) => name !== "status" && commands.some((other) => other.startsWith(`${name} `));
  expectKept(
    commands.filter((name) => !onlyGroups(name)),
    succeeded,
  );
  expectKept(
    matching(SECOND.commands, /^(.*) --dry-run: stands alone$/),
    matching(results, /^(.*): says that it was a dry run$/).map(commandOf),
  );
});
