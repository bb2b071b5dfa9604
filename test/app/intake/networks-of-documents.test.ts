import { describe, expect, it } from "vitest";
import { networksOfDocuments } from "../../../src/app/intake/networks-of-documents.js";
import { credit, invoice, quiet } from "../../ledger/ledger-support.js";

describe("reading with no database", () => {
  it("keeps invoices in input order and numbers companies as they appear, debtor first", async () => {
    const batch = [invoice("9", 500), invoice("1", 300, { seller: "C", buyer: "S" }), credit("N", 200, ["9"])];
    const [{ network, invoiceNumbers, companyIds }] = (await networksOfDocuments([batch], quiet)).networks;
    expect({ invoiceNumbers, companyIds }).toEqual({ invoiceNumbers: ["9", "1"], companyIds: ["B", "S", "C"] });
    expect([...network.amount]).toEqual([300, 300]);
  });

  it("refuses a total that could not be added exactly", async () => {
    const batch = [invoice("1", 2 ** 52), invoice("2", 2 ** 52)];
    await expect(networksOfDocuments([batch], quiet)).rejects.toMatchObject({ code: "total_too_large" });
  });
});
