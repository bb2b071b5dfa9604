import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { playPage } from "./play-page.js";

it("the tutorial's commands print what it shows, and write a payment file", { tags: "slow" }, async () => {
  const { cwd } = await playPage("docs/start/tutorial.md", "examples/tutorial");
  expect(readdirSync(join(cwd, "outbox")).filter((name) => name.endsWith(".xml"))).toHaveLength(1);
});
