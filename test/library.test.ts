import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../src/index.js";
import { scratchFolder } from "./support/cli.js";

const { readDocuments, solve, verify, SetoffError } = library;

const INVOICES = [
  { id: "1", debtor: "A", creditor: "B", amount: "10.00" },
  { id: "y1", debtor: "A", creditor: "B", amount: "500", currency: "JPY" },
  { id: "2", debtor: "B", creditor: "A", amount: "9.50" },
  { id: "3", debtor: "B", creditor: "C", amount: "7.00" },
];

describe("the library", () => {
  it("exports only what it promises", () => {
    expect(Object.keys(library).sort()).toEqual(["SetoffError", "readDocuments", "solve", "verify"]);
  });

  it("runs its example", () => {
    expect(execFileSync(process.execPath, ["examples/solve.js"], { encoding: "utf8" })).toBe(
      "Lend 200.00 and 2700.00 is settled: invoices 1,2,3.\n",
    );
  });

  it("solves each currency apart, and verifies a proposal kept as JSON", async () => {
    const [euro, yen] = JSON.parse(JSON.stringify(await solve(INVOICES, { inclusion: 0.5 })));
    expect(euro.settled.map(({ index }) => index)).toEqual([0, 2]);
    expect(verify(INVOICES, euro)).toMatchObject({ settlement: "19.50", financing: "0.50", gap: 0 });
    expect(verify(INVOICES, yen)).toMatchObject({ settlement: "500", financing: "500" });
  });

  it("keeps credit limits", async () => {
    const [euro] = await solve(INVOICES, { inclusion: 1, limits: { A: "1" }, defaultLimit: "0" });
    expect(euro).toMatchObject({ goalReached: false, settlement: "19.50" });
    expect(() => verify(INVOICES, { ...euro, limits: { A: "0.49" } })).toThrow("more than its credit limit");
  });

  it("rejects a proposal that was changed", async () => {
    const [euro] = await solve(INVOICES, { inclusion: 0.5 });
    const [first, second] = euro.settled;
    expect(() => verify(INVOICES, { ...euro, financing: "0.49" })).toThrow("its financing is 0.50, not 0.49");
    expect(() => verify(INVOICES, { ...euro, settled: [first, second, first] })).toThrow("settled twice");
    expect(() => verify(INVOICES, { ...euro, settled: [first, { ...second, creditor: "C" }] })).toThrow("not the one");
  });

  it.each([
    [{ amount: 10 }, "must be a string"],
    [{ amount: "-1" }, "must be positive"],
    [{ amount: "1.001" }, "more than the 2 decimals"],
    [{ creditor: "A" }, "one company"],
    [{ currency: "EUT" }, "not an ISO 4217"],
  ])("names the invoice that has %o", async (change, cause) => {
    const failure = await solve([INVOICES[2], { ...INVOICES[0], ...change }], { inclusion: 1 }).catch((error) => error);
    expect(failure).toBeInstanceOf(SetoffError);
    expect(failure.message).toMatch(new RegExp(`^invoices\\[1\\] .*${cause}`));
  });

  it("wants exactly one goal", async () => {
    await expect(solve(INVOICES, {})).rejects.toThrow("give one goal");
    await expect(solve(INVOICES, { inclusion: 1, budget: "1" })).rejects.toThrow("give one goal");
  });

  it("says which documents it did not take", async () => {
    const file = join(scratchFolder(), "invoices.csv");
    writeFileSync(file, "id,debtor,creditor,amount\n1,A,B,5.00\n2,B,A,lots\n");
    expect(await readDocuments([file])).toMatchObject({
      invoices: [{ id: "1", amount: "5.00", currency: "EUR" }],
      notTaken: 1,
      problems: [{ source: file, place: "line 3" }],
    });
  });

  it("names options as it takes them", async () => {
    const file = join(scratchFolder(), "invoices.csv");
    writeFileSync(file, "id,debtor,creditor,amount,date\n1,A,B,5.00,03/04/2026\n");
    expect((await readDocuments([file])).problems[0].reason).toContain("2026-04-03 (dateOrder dmy)");
    await expect(readDocuments([file], { map: { colour: "A" } })).rejects.toThrow(/^map knows no field/);
  });
});
