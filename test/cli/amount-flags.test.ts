import { Command } from "commander";
import { expect, it, vi } from "vitest";
import { ambiguousAmountsOf } from "../../src/cli/options/amounts.js";
import { addGoals } from "../../src/cli/options/currency-goals.js";
import { addRunOptions, questionOf } from "../../src/cli/options/run.js";
import { workplace } from "../app/reports/small-ledger.js";
import { BACK_ENDS } from "../support/stores.js";

const commandOf = (...args) => addRunOptions(new Command()).exitOverride().parse(args, { from: "user" });

it.each(["--budget", "--default-limit", "--max-exposure", "--min-amount", "--max-amount", "--path-max-difference"])(
  "%s knows an amount that can be read in two ways",
  (flag) => {
    expect(ambiguousAmountsOf(commandOf(flag, "250.000"))).toMatchObject([
      { setting: flag, readings: ["250.00", "250000"] },
    ]);
    for (const plain of ["250000", "250.00", "0.500", "1250.000"])
      expect(ambiguousAmountsOf(commandOf(flag, plain))).toEqual([]);
  },
);

it("so do a variable that is in force, and a goal", () => {
  vi.stubEnv("SETOFF_BUDGET", "1.234");
  try {
    expect(ambiguousAmountsOf(commandOf())).toMatchObject([{ setting: "SETOFF_BUDGET", readings: ["1.2340", "1234"] }]);
    expect(questionOf(commandOf("--inclusion", "1")).question.ambiguous_amounts).toEqual([]);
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
  expect(commandOf("--inclusion", "1.1%", "--spreading-share", "7%").opts()).toMatchObject({
    inclusion: 0.011,
    spreadingShare: 0.07,
  });
});

it("250.000 is refused only where it meets a currency with fewer than three decimals", async () => {
  const header = "id,debtor,creditor,amount,currency\n";
  const files = { "kwd.csv": `${header}1,A,B,200.5,KWD\n`, "eur.csv": `${header}2,A,B,100.00,EUR\n` };
  const { run, attempt } = await workplace(BACK_ENDS.at(-1), files);
  const refusal = async (...args) => {
    const { code, json } = await attempt(...args, "--json");
    return [code, json().error.code, json().error.currency];
  };
  const budget = ["--budget", "250.000"];
  const refused = [2, "ambiguous_amount", "EUR"];
  expect((await run("solve", "kwd.csv", ...budget)).proposals[0].financing).toBe("200.500");
  expect(await refusal("solve", "kwd.csv", "eur.csv", ...budget)).toEqual(refused);

  await run("ingest", "kwd.csv");
  expect((await run("run", ...budget)).proposals[0].financing).toBe("200.500");
  await run("ingest", "eur.csv");
  expect(await refusal("run", ...budget)).toEqual(refused);
  expect(await refusal("run", "--inclusion", "1", "--max-amount", "250.000")).toEqual(refused);
  expect((await run("run", ...budget, "--goal", "EUR=inclusion:1")).proposals).toHaveLength(2);
  expect(await refusal("schedule", ...budget)).toEqual(refused);
});
