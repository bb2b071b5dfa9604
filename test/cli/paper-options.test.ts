import { Command } from "commander";
import { afterEach, expect, it, vi } from "vitest";
import { addPaperOptions } from "../../src/cli/options/paper.js";
import { givenOptionsOf } from "../../src/cli/options/setting.js";
import { UsageError } from "../../src/domain/errors.js";
import { closenessOf, DEFAULT_PAPER_SETTINGS, stagesOf } from "../../src/domain/paper-settings.js";
import { solveOptionsOf } from "../../src/operations/inputs/clearing.js";

const newCommand = () => addPaperOptions(new Command().exitOverride().configureOutput({ writeErr: () => {} }));
const settingsOf = (...args) =>
  solveOptionsOf({ ...givenOptionsOf(newCommand().parse(args, { from: "user" })), inclusion: 1 }).paper;

afterEach(() => vi.unstubAllEnvs());

it("has one flag for each setting, and the defaults without any", () => {
  const names = newCommand().options.map((option) => option.attributeName());
  expect(names.sort()).toEqual(Object.keys(DEFAULT_PAPER_SETTINGS).sort());
  expect(settingsOf()).toEqual(DEFAULT_PAPER_SETTINGS);
});

it("takes flags, then the environment", () => {
  vi.stubEnv("SETOFF_STEP_EDGE", "10");
  vi.stubEnv("SETOFF_COOLING_LAW", "linear");
  vi.stubEnv("SETOFF_BILATERAL_ORDERED", "false");
  vi.stubEnv("SETOFF_PATH_NET_POSITIONS", "1");
  const expected = { stepEdge: 750, coolingLaw: "linear", bilateralOrdered: false, pathNetPositions: true };
  expect(settingsOf("--step-edge", "750")).toMatchObject(expected);
});

it.each([
  ["--step-edge", "0"],
  ["--path-min-ratio", "1.5"],
  ["--path-max-difference", "1,5"],
  ["--bilateral-min-amplification", "1"],
  ["--cooling-law", "fast"],
  ["--annealing-temperature", ""],
])("refuses %s %s", (flag, value) => {
  expect(() => settingsOf(flag, value)).toThrow(flag);
});

it("states the largest difference in each currency's minor units", () => {
  const settings = settingsOf("--path-criterion", "difference", "--path-max-difference", "12.5");
  expect(["EUR", "JPY", "KWD"].map((currency) => closenessOf(settings, currency).atMostMinor)).toEqual([
    1250, 12, 12_500,
  ]);
});

it("reads a list of stages, and refuses anything else by name", () => {
  expect(stagesOf("paths, adding")).toEqual(["paths", "adding"]);
  for (const strategy of ["", "paths,", "constructor"]) expect(() => stagesOf(strategy)).toThrow(UsageError);
  expect(() => stagesOf("paths,cycles")).toThrow('"cycles" is not a stage');
});
