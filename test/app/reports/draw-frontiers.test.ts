import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { BACK_ENDS } from "../../support/stores.js";
import { proposedTriangle, TRIANGLE_CSV, workplace } from "./small-ledger.js";

const FILES = {
  "invoices.csv": TRIANGLE_CSV,
  "yen.csv": "id,debtor,creditor,amount,currency\nY1,A,B,500,JPY\nY2,B,A,500,JPY\n",
};

describe("setoff frontier", () => {
  it("gives each currency's points as JSON, CSV and SVG, with the paper's strategies if asked", async () => {
    const { folder, run } = await workplace("embedded", FILES);
    const flags = ["--inclusions", "1,0.5", "--paper", "--out", "points.csv", "--svg", "chart.svg"];
    const [euro, yen] = (await run("frontier", "invoices.csv", "yen.csv", ...flags)).frontiers;
    expect(euro.points.map(({ strategy, goal }) => `${strategy} ${goal}`)).toEqual(
      ["best", "paper-add", "paper-remove"].flatMap((strategy) => [`${strategy} 0.5`, `${strategy} 1`]),
    );
    expect(euro.points[1]).toMatchObject({
      settlement: "2500.00",
      financing: "300.00",
      financing_bound: "300.00",
      gap: 0,
    });
    expect(yen).toMatchObject({ currency: "JPY", total: "1000" });

    const rows = parse(readFileSync(join(folder, "points.csv")), { columns: true });
    expect(Object.keys(rows[0])).toEqual(["currency", ...Object.keys(euro.points[0])]);
    expect(rows[7]).toMatchObject({ currency: "JPY", goal: "1", financing: "0", amplification: "" });

    const [parser, texts] = [new SaxesParser(), []];
    parser.on("text", (text) => texts.push(text));
    parser.write(readFileSync(join(folder, "chart.svg"), "utf8")).close();
    expect(texts).toEqual(
      expect.arrayContaining(["Financing (EUR)", "Financing (JPY)", "proven minimum", "paper-add"]),
    );
  });

  it("says which goals the credit limits keep out of reach, and exits with 3 after a bad row", async () => {
    const { attempt } = await workplace("embedded", { "invoices.csv": `${TRIANGLE_CSV}4,A,B,many,\n` });
    const { code, stdout, stderr } = await attempt(
      "frontier",
      "invoices.csv",
      "--inclusions",
      "1",
      "--default-limit",
      "10",
    );
    expect(stderr).toContain("line 5");
    expect(stdout).toMatch(/best +100\.00% +0\.00% .*not reached within the credit limits/s);
    expect(code).toBe(3);
  });

  it.each([
    [["--inclusions", "35"], "from 0 to 1"],
    [["--paper", "--partial"], "drop --paper or --partial"],
    [["--members-only"], "does not go with files"],
    [["--out", "invoices.csv"], "it is one of the inputs"],
  ])("refuses %j", async (flags, cause) => {
    const { attempt } = await workplace("embedded", FILES);
    expect(await attempt("frontier", "invoices.csv", ...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  it("takes what a run would take when it is given no file", async () => {
    const { run } = await proposedTriangle(BACK_ENDS.at(-1), { "limits.csv": "company,limit\nALFA,299.99\n" });
    const pointWith = async (...flags) =>
      (await run("frontier", "--inclusions", "1", ...flags)).frontiers[0]?.points[0];
    expect(await pointWith()).toMatchObject({ settlement: "2500.00", financing: "300.00" });
    expect(await pointWith("--max-amount", "800")).toMatchObject({ settlement: "1500.00" });
    expect(await pointWith("--limits", "limits.csv")).toMatchObject({ goal_reached: false });
    await run("proposals", "publish", "1");
    expect(await pointWith()).toBeUndefined();
  });
});
