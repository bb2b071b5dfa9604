import { describe, expect, it } from "vitest";
import { relatedAmong } from "../../src/domain/admission/related.js";

const claim = (number, seller, buyer, more = {}) => ({
  ...{ source: "a.csv", place: null, issueDate: null, currency: "EUR", amount: 100 },
  ...{ number, seller, buyer, ...more },
});

describe("the claims that need judging", () => {
  it("are those with one key, alike between the same companies, or named by a credit note", () => {
    const related = [
      ...[claim("7", "A", "B"), claim("7", "A", "C")],
      ...[claim("2026/008", "A", "B"), claim("2026-8", "A", "B")],
      ...[claim("9", "A", "B"), claim("N", "A", "B", { amount: -5, corrects: [{ number: "9", issueDate: null }] })],
    ];
    const claims = [claim("7", "B", "C"), ...related, claim("9", "C", "B")];
    expect(claims.filter(relatedAmong(claims))).toEqual(related);
  });

  it("include next to none by chance, since each costs kilobytes", () => {
    const claims = Array.from({ length: 50_000 }, (_, at) => claim(`F${at}`, `S${at % 997}`, `B${at % 991}`));
    expect(claims.filter(relatedAmong(claims)).length).toBeLessThan(50);
  });
});
