import { expect, it } from "vitest";
import { nearMatches } from "../../src/domain/near-match.js";

it("finds other spellings of an id, and failing those the ids one typing error away", () => {
  const known = ["Bolt", "Società Rossi", "IT01234567897", "42", "Bakery", "Bakers", "C12"];
  const wanted = ["BOLT", "societa-rossi", "01234567897", "0042", "BAKERY", "Bakrey", "IT0123456789", "C13", "Mill"];
  expect(Object.fromEntries(nearMatches(wanted, known))).toEqual({
    BOLT: ["Bolt"],
    "societa-rossi": ["Società Rossi"],
    "01234567897": ["IT01234567897"],
    "0042": ["42"],
    BAKERY: ["Bakery"],
    Bakrey: ["Bakery"],
    IT0123456789: ["IT01234567897"],
  });
});
