import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { expect, it, vi } from "vitest";
import { refuseAmbiguousAmounts } from "../../src/cli/amount-flags.js";
import { addRunOptions } from "../../src/cli/run-options.js";
import { addGoals } from "../../src/cli/schedule-options.js";
import { setoff } from "../support/cli.js";

function optionsOf(...args) {
  const command = addRunOptions(new Command()).exitOverride().parse(args, { from: "user" });
  refuseAmbiguousAmounts(command);
  return command.opts();
}

it.each(["--budget", "--default-limit", "--min-amount", "--max-amount", "--path-max-difference"])(
  "%s refuses an amount that can be read in two ways",
  (flag) => {
    expect(() => optionsOf(flag, "250.000")).toThrow(`${flag} 250.000 is ambiguous: write 250.00 or 250000`);
    for (const plain of ["250000", "250.00", "0.500", "1250.000"])
      expect(Object.values(optionsOf(flag, plain))).toContain(plain);
  },
);

it("so do a variable and a goal, unless the currency has three decimals", () => {
  vi.stubEnv("SETOFF_BUDGET", "1.234");
  try {
    expect(() => optionsOf()).toThrow("SETOFF_BUDGET 1.234 is ambiguous: write 1.2340 or 1234");
    expect(optionsOf("--currencies", "KWD").budget).toBe("1.234");
  } finally {
    vi.unstubAllEnvs();
  }
  expect(() => addGoals("EUR=budget:250.000", {})).toThrow("ambiguous");
  expect(addGoals("KWD=budget:250.000,EUR=inclusion:35%", {})).toEqual({
    KWD: { budget: "250.000" },
    EUR: { inclusion: 0.35 },
  });
});

it("a share may be a percentage, which is read exactly", () => {
  expect(optionsOf("--inclusion", "1.1%", "--spreading-share", "7%")).toMatchObject({
    inclusion: 0.011,
    spreadingShare: 0.07,
  });
});

it("the command refuses an ambiguous budget as wrong usage", async () => {
  const example = fileURLToPath(new URL("../../examples/three-companies.csv", import.meta.url));
  const { code, json } = await setoff(["solve", example, "--budget", "250.000", "--json"]);
  expect([code, json().error.code]).toEqual([2, "ambiguous_amount"]);
});
