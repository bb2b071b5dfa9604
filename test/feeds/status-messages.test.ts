import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inspect } from "../../src/app/intake/inspect.js";
import { MemberPost } from "../../src/app/intake/member-post.js";
import { networksOfDocuments } from "../../src/app/intake/networks-of-documents.js";
import { companyResolver } from "../../src/domain/admission/aliases.js";
import { readDocuments } from "../../src/feeds/read-documents.js";
import { setoff } from "../support/cli.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";
import { writeFiles } from "./support/reading.js";
import { frenchStatus, peppolResponse, tag, ubl } from "./support/samples.js";

const STRANGER = { endpoint: ["9930", "DE333333333"] };
const BY_GLN = { endpoint: ["0088", "5790000435975"] };
const [SELLER, BUYER] = [{ vat: "DE111111111" }, { vat: "FR32123456789" }];
const CREDIT = ubl({ root: "CreditNote", type: "381", number: "G-1", amount: "19.00", corrects: "R-7" });

function pathsOf(contents) {
  const folder = writeFiles(Object.fromEntries(contents.entries()));
  return contents.map((_, index) => join(folder, String(index)));
}

/** What becomes of the invoice. It must be the same whether its messages come before or after it, in either order. */
async function fateOf(...messages) {
  const fates = [];
  for (const contents of [
    [ubl(), ...messages],
    [...messages.toReversed(), ubl()],
  ]) {
    for await (const batch of inspect(readDocuments(pathsOf(contents), {}), () => {})) {
      expect(batch.filter(({ kind }) => kind === "error")).toEqual([]);
      fates.push(...batch.filter(({ number }) => number !== null).map(({ kind }) => kind));
    }
  }
  expect(fates).toEqual([fates[0], fates[0]]);
  return fates[0];
}

describe("a Peppol invoice response", () => {
  it.each(
    Object.entries({
      AB: "debt",
      IP: "debt",
      AP: "debt",
      UQ: "held",
      CA: "held",
      PD: "held",
      RE: "no-debt",
      XX: "held",
    }),
  )("%s leaves its invoice %s", async (code, kind) => expect(await fateOf(peppolResponse(code))).toBe(kind));

  it.each([
    ["a stranger sends it", { sender: STRANGER }, "debt"],
    ["it goes to another seller", { receiver: STRANGER }, "debt"],
    ["it cites another year", { date: "2025-03-04" }, "debt"],
    ["it cites no date, and is years later", { date: null, day: "2028-01-01" }, "debt"],
    ["it cites no date, and is a year's end later", { date: null, day: "2027-01-10" }, "no-debt"],
    ["it cites a credit note", { type: "381" }, "debt"],
    [
      "it is about the buyer's own invoice of that number",
      { sender: SELLER, receiver: BUYER, date: "2026-02-01" },
      "debt",
    ],
    ["its sender's id is of another kind", { sender: BY_GLN }, "held"],
    [
      "a provider sends it for the buyer",
      {
        sender: STRANGER,
        more: tag("RecipientParty", tag("PartyIdentification", tag("ID", "123456789", ' schemeID="0002"'))),
      },
      "held",
    ],
  ])("that refuses, where %s", async (_, changes, kind) => {
    expect(await fateOf(peppolResponse("RE", changes))).toBe(kind);
  });

  it("that accepts ends the buyer's earlier query, and nothing else", async () => {
    const later = { day: "2026-03-11" };
    expect(await fateOf(peppolResponse("UQ"), peppolResponse("AP"))).toBe("debt");
    expect(await fateOf(peppolResponse("UQ", later), peppolResponse("AP"))).toBe("held");
    expect(await fateOf(peppolResponse("UQ"), peppolResponse("AP", { ...later, sender: BY_GLN }))).toBe("held");
    expect(await fateOf(peppolResponse("PD"), peppolResponse("AP", later))).toBe("held");
    expect(await fateOf(peppolResponse("RE"), peppolResponse("AP", later))).toBe("held");
    expect(await fateOf(peppolResponse("RE"), peppolResponse("AP"))).toBe("no-debt");
  });

  it.each(["RE", "UQ"])("%s also keeps the invoice's credit note and its copies from being cleared", async (code) => {
    const copy = "id,debtor,creditor,amount\nr7,FR32123456789,DE111111111,119.00\n9,FR32123456789,DE111111111,5.00\n";
    const read = readDocuments(pathsOf([peppolResponse(code), ubl(), CREDIT, copy]), {});
    const { networks } = await networksOfDocuments(read, () => {});
    expect(networks.flatMap(({ invoiceNumbers }) => invoiceNumbers)).toEqual(["9"]);
  });
});

describe("a French status message", () => {
  it.each([
    ["202", {}, "debt"],
    ["207", {}, "held"],
    ["210", {}, "no-debt"],
    ["210", { role: null }, "no-debt"],
    ["210", { issuer: { id: ["0002", "333333333"] } }, "debt"],
    ["210", { seller: { vat: "DE333333333" } }, "debt"],
    ["210", { issuer: null, seller: null }, "held"],
    ["212", { issuer: SELLER, role: "SE" }, "held"],
    ["212", { issuer: { vat: "DE333333333" }, role: "SE" }, "debt"],
    ["213", { issuer: { id: ["0238", "0001"] }, role: "WK" }, "held"],
  ])("%s with %j leaves its invoice %s", async (code, changes, kind) => {
    expect(await fateOf(frenchStatus(code, changes))).toBe(kind);
  });

  it("counts by its time of day", async () => {
    expect(await fateOf(frenchStatus("207"), frenchStatus("205", { time: "20260310130000" }))).toBe("debt");
    expect(await fateOf(frenchStatus("207"), frenchStatus("205", { time: "20260310110000" }))).toBe("held");
  });
});

it("a member cannot send a status message, which could name anybody as its sender", async () => {
  const post = new MemberPost({ ids: [1], codes: ["DE333333333"] }, companyResolver([]));
  const sent = { label: "", documents: readDocuments(pathsOf([peppolResponse("RE")]), {}), tables: [], list: null };
  const taken = [];
  for await (const batch of post.screened(sent).documents) taken.push(...batch);
  expect(taken.map(({ kind, response }) => [kind, response])).toEqual([["error", undefined]]);
});

describe.each(BACK_ENDS)("status messages in a ledger on %s", { tags: "slow" }, (backEnd) => {
  async function ledger() {
    const { env } = await freshStores(backEnd);
    const run = async (...args) => {
      const result = await setoff([...args.map(String), "--json"], { env });
      expect(result.json().error).toBeUndefined();
      return result.json();
    };
    const column = async (query) => (await run("sql", query)).map((row) => Object.values(row).join(" "));
    return {
      run,
      ingest: (...contents) => run("ingest", ...pathsOf(contents)),
      open: () => column("select number, open_amount from setoff.invoices where status = 'open' order by 1"),
      pending: () => column("select id from setoff.documents where status = 'pending'"),
    };
  }

  it("act before or after their invoice, and can be undone", async () => {
    const { run, ingest, open } = await ledger();
    await ingest(peppolResponse("UQ"));
    await ingest(ubl(), CREDIT);
    expect(await open()).toEqual([]);
    await ingest(peppolResponse("AP"), frenchStatus("210", { issuer: { vat: "DE333333333" } }));
    expect(await open()).toEqual(["R-7 100.00"]);
    await ingest(frenchStatus("210", { time: "20260320000000" }));
    expect(await open()).toEqual([]);
    await run("batches", "undo", 4);
    expect(await open()).toEqual(["R-7 100.00"]);
  });

  it("follow an alias of their sender, and yield to a person", async () => {
    const { run, ingest, open, pending } = await ledger();
    await ingest(ubl(), peppolResponse("UQ", { sender: STRANGER }));
    expect(await open()).toEqual(["R-7 119.00"]);
    await run("aliases", "import", ...pathsOf(["alias,company\nDE333333333,FR32123456789\n"]));
    expect(await open()).toEqual([]);
    await run("documents", "release", ...(await pending()));
    expect(await open()).toEqual(["R-7 119.00"]);
  });

  it("hold nothing that is paid already, until the payment is undone", async () => {
    const { run, ingest, open, pending } = await ledger();
    await ingest(ubl());
    await run("payments", "import", ...pathsOf(["invoice,amount\nR-7,119.00\n"]));
    await ingest(peppolResponse("PD"));
    expect(await pending()).toEqual([]);
    await run("batches", "undo", 2);
    expect([await open(), (await pending()).length]).toEqual([[], 1]);
  });
});
