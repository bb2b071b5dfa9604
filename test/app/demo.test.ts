import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";

it("the demo clears a network without touching the user's stores, and leaves nothing behind", {
  tags: "slow",
}, async () => {
  const folder = scratchFolder();
  const env = { DATABASE_URL: "unusable", NEO4J_URI: "unusable", SETOFF_HOME: folder, TMPDIR: folder };
  const { code, stdout } = await setoff(["demo"], { env });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Lend .* of debt is settled.*setoff ingest/s)]);
  expect(readdirSync(folder)).toEqual([]);
});
