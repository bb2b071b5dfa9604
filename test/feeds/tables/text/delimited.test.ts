import { Readable } from "node:stream";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { DELIMITERS, RowSplitter } from "../../../../src/feeds/tables/text/delimited.js";
import { HEADER, read } from "../support.js";

const SEEDED = { seed: 20_260_131, numRuns: 500 };
const text = fc.string({ unit: fc.constantFrom(...'ab ,;\t|"\né'), maxLength: 6 });

function split(csv, delimiter) {
  const splitter = new RowSplitter(delimiter);
  return [...splitter.split(csv.split("\n")), ...splitter.end()];
}

it("splits whatever a CSV writer wrote as csv-parse does", () => {
  const rows = fc.array(fc.tuple(text, fc.constant("x"), text, text), { maxLength: 6 });
  const property = fc.property(rows, fc.constantFrom(...DELIMITERS), fc.boolean(), (table, delimiter, quoted) => {
    const csv = stringify(table, { delimiter, quoted });
    expect(split(csv, delimiter).map(({ cells }) => cells)).toEqual(parse(csv, { delimiter }));
  });
  fc.assert(property, SEEDED);
});

it("loses no line to stray quotes", () => {
  const property = fc.property(fc.array(text, { maxLength: 8 }), (pieces) => {
    const lines = pieces.map((piece) => `${piece.replaceAll("\n", "")}x`);
    const spans = split(lines.join("\n"), ",").map(({ cells }) => cells.join("").split("\n").length);
    expect(spans.reduce((sum, span) => sum + span, 0)).toBe(lines.length);
  });
  fc.assert(property, SEEDED);
});

it("reads the same wherever a chunk ends in a character or a line break", async () => {
  for (let shift = 0; shift < 16; shift++) {
    const padding = "x".repeat(2 ** 16 - HEADER.length - 18 - shift);
    const table = `${HEADER},note\r\n1,a,b,5,${padding}\r\n2,€𝔸,b,5\r\n3,a,b,?`;
    expect((await read(table)).slice(1)).toEqual(["debt 2: €𝔸 > b 5.00 EUR", expect.stringContaining("line 4:")]);
  }
});

it("reads an ordinary table once, apart from a look at its start", async () => {
  const block = Buffer.from('1,a,b,"1,50",31/01/2026\n2,a,b,1.250,03/04/2026\n'.repeat(1000));
  let served = 0;
  function* blocks() {
    yield Buffer.from(`${HEADER},date\n`);
    for (let count = 0; count < 40; count++, served++) yield block;
  }
  const rows = await read({ name: "table", open: () => Readable.from(blocks(), { objectMode: false }) });
  expect(rows.at(-1)).toBe("debt 2: a > b 1250.00 EUR 2026-04-03");
  expect(served).toBeLessThan(50);
});
