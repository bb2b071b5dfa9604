import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csvChunks } from "../../../src/report/files/csv.js";

const roundTrip = (rows) => parse([...csvChunks(["a", "b"], rows)].join("")).slice(1);

describe("CSV output", () => {
  it.each(["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "\t1", "＝1"])("keeps %j from being a formula", (text) => {
    expect(roundTrip([[text, ""]])).toEqual([[`'${text}`, ""]]);
  });

  it("leaves a negative amount a number", () => {
    expect(roundTrip([["-12.50", -3]])).toEqual([["-12.50", "-3"]]);
  });

  it("gives back any other text as it was", () => {
    const text = fc.string({ unit: fc.constantFrom(...'a,;"\n\r\té=-') }).map((rest) => `x${rest}`);
    fc.assert(
      fc.property(fc.array(fc.tuple(text, text)), (rows) => void expect(roundTrip(rows)).toEqual(rows)),
      { seed: 1 },
    );
  });

  it("loses no row between chunks", () => {
    const rows = Array.from({ length: 9999 }, (_, index) => [String(index), "x"]);
    expect(roundTrip(rows)).toEqual(rows);
  });
});
