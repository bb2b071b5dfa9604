import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { canonicalCompanyId, isPlaceholderId } from "../../src/domain/company-id.js";

describe("a company's id", () => {
  it.each([
    [
      "IT01234567890",
      [
        "it01234567890",
        " IT 0123 4567 890 ",
        "IT-01234567890",
        "ITIT01234567890",
        "0211:IT01234567890",
        "0210:01234567890",
      ],
    ],
    ["DE123456789", ["DE 123 456 789", "de123456789", "9930:DE123456789", "iso6523-actorid-upis::9930:de123456789"]],
    ["BE0477472701", ["BE 0477.472.701", "BEBE0477472701", "BE477472701", "0208:0477472701"]],
    ["CHE114993395", ["CHE-114.993.395 IVA", "CHCHE-114.993.395 MWST", "0183:CHE-114.993.395"]],
    ["EL123456789", ["GR123456789", "GREL123456789"]],
    ["NO987654321MVA", ["NO 987 654 321", "0192:987654321"]],
    ["FR32123456789", ["FR 32 123456789", "0002:123456789", "0009:12345678900017"]],
    ["RSSMRA80A01H501U", ["rssmra80a01h501u", "ITRSSMRA80A01H501U", "RSS MRA 80A01 H501U"]],
    ["IT01234567890/09876543210", ["it 01234567890 / 09876543210"]],
    ["Caffè", ["Caffe\u0300"]],
  ])("is %s however it is spelt", (id, spellings) => {
    for (const spelling of [id, ...spellings]) expect(canonicalCompanyId(spelling)).toBe(id);
  });

  it.each([
    "6",
    "007",
    "Acme",
    "acme",
    "A-1",
    "IT-7",
    "de la Tour 12",
    "01234567890",
    "C-0000001",
    "12:30",
    "0088:5790000435975",
  ])("stays %s when it is no official number", (id) => expect(canonicalCompanyId(id)).toBe(id));

  it("does not change when it is made canonical again", () => {
    const pieces = fc.constantFrom(
      "IT",
      "be",
      "GR",
      "CHE",
      "NO",
      "0208:",
      "9930:",
      "0210:",
      " ",
      "/",
      ".",
      "012",
      "456",
      "78",
      "9",
      "MVA",
    );
    const property = fc.property(fc.array(pieces, { maxLength: 9 }), (parts) => {
      const id = canonicalCompanyId(parts.join(""));
      expect(canonicalCompanyId(id)).toBe(id);
    });
    fc.assert(property, { seed: 4, numRuns: 5000 });
  });

  it("is a placeholder only when it is a VAT number of zeros or nines", () => {
    expect(["GB0000000", "OO99999999999", "99999999999", "IT00000000000"].every(isPlaceholderId)).toBe(true);
    expect(["0", "999", "C0000000", "IT10000000000", "9999999"].some(isPlaceholderId)).toBe(false);
  });
});
