import fc from "fast-check";
import { expect, test } from "vitest";
import { listAt } from "../../src/graph/invoice-lists.js";
import { findCandidates } from "../../src/graph/memory/find-candidates.js";
import { anyCloseness, networkOf, smallRows } from "./networks.js";

const RATIO = { criterion: "ratio", atLeast: 0.8 };

function find(rows, closeness = RATIO) {
  const { pairs, paths } = findCandidates(networkOf(rows), closeness);
  return {
    pairs: Array.from({ length: pairs.start.length - 1 }, (_, pair) => [...listAt(pairs, pair)]),
    paths: Array.from(paths.incoming, (incoming, path) => [incoming, paths.outgoing[path]]),
  };
}

test("an empty network and a single invoice have no candidates", () => {
  expect(find([])).toEqual({ pairs: [], paths: [] });
  expect(find([[0, 1, 5]])).toEqual({ pairs: [], paths: [] });
});

test("a path needs close amounts, and the limit itself is close enough", () => {
  const rows = [[0, 1, 100], ...[79, 80, 125, 126].map((amount) => [1, 2, amount])];
  const partners = (closeness) => find(rows, closeness).paths.map(([, outgoing]) => rows[outgoing][2]);
  expect(partners(RATIO)).toEqual([80, 125]);
  expect(partners({ criterion: "difference", atMostMinor: 21 })).toEqual([79, 80]);
});

test.each([100, 101])("at a hub, 5,000 invoices of 100 spread evenly over 5,000 of %i", (amount) => {
  const rows = Array.from({ length: 10_000 }, (_, row) => (row < 5_000 ? [row + 1, 0, 100] : [0, row + 1, amount]));
  const partnerCounts = rows.map(() => 0);
  for (const invoice of find(rows).paths.flat()) partnerCounts[invoice]++;
  expect(new Set(partnerCounts)).toEqual(new Set([2]));
});

test("the pairs are exactly those that a scan of all invoices finds", () => {
  const property = fc.property(smallRows, (rows) => {
    const owing = (from, to) => [...rows.keys()].filter((row) => rows[row][0] === from && rows[row][1] === to);
    const expected = rows.flatMap(([debtor, creditor], row) => {
      const between = [...owing(debtor, creditor), ...owing(creditor, debtor)].sort((left, right) => left - right);
      return between[0] === row && owing(creditor, debtor).length > 0 ? [between] : [];
    });
    expect(find(rows).pairs).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

test("paths are few, ordered and close, and include each invoice's nearest amount at either end", () => {
  const property = fc.property(smallRows, anyCloseness, (rows, closeness) => {
    const distance = ([first, second]) => {
      const [low, high] = [rows[first][2], rows[second][2]].sort((left, right) => left - right);
      return closeness.criterion === "ratio" ? -low / high : high - low;
    };
    const close = [...rows.keys()]
      .flatMap((first) => [...rows.keys()].map((second) => [first, second]))
      .filter((path) => rows[path[0]][1] === rows[path[1]][0])
      .filter((path) => distance(path) <= (closeness.atMostMinor ?? -closeness.atLeast));
    const { paths } = find(rows, closeness);
    const found = new Set(paths.map(String));
    expect(paths).toEqual(close.filter((path) => found.has(String(path))));
    expect(paths.length).toBeLessThanOrEqual(8 * rows.length);
    for (const end of [0, 1]) {
      const nearest = (among) => rows.map((_, row) => Math.min(...among.filter((p) => p[end] === row).map(distance)));
      expect(nearest(paths)).toEqual(nearest(close));
    }
  });
  fc.assert(property, { seed: 2 });
});
