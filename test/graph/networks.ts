import fc from "fast-check";

/** From `[debtor, creditor, amount]` rows. */
export function networkOf(rows) {
  return {
    companyCount: rows.reduce((most, [debtor, creditor]) => Math.max(most, debtor + 1, creditor + 1), 0),
    debtor: Int32Array.from(rows, (row) => row[0]),
    creditor: Int32Array.from(rows, (row) => row[1]),
    amount: Float64Array.from(rows, (row) => row[2]),
  };
}

/** Few companies and few amounts, so that ties, repeats and pairs are common. */
export const smallRows = fc
  .array(fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 20 })), {
    maxLength: 80,
    size: "max",
  })
  .map((rows) => rows.map(([debtor, offset, amount]) => [debtor, (debtor + offset) % 5, amount]));

export const anyCloseness = fc.oneof(
  fc.record({ criterion: fc.constant("ratio"), atLeast: fc.constantFrom(0.1, 0.5, 0.8, 1) }),
  fc.record({ criterion: fc.constant("difference"), atMostMinor: fc.nat(6) }),
);
