import { expect, it } from "vitest";
import { playPage } from "./play-page.js";

it("the page on backtests runs as shown", { tags: "slow" }, async () => {
  const { commands } = await playPage("docs/guides/funder/backtest.md", "examples/backtest");
  expect(commands.join()).toContain("setoff backtest");
});
