import { describe, expect, it } from "vitest";
import { emptyDocument } from "../../src/domain/document.js";
import { DocumentQueue } from "../../src/feeds/document-queue.js";
import { readAll, readOne } from "./support/reading.js";
import { fattura, fatturaBody, notice, tag } from "./support/samples.js";
import { zip } from "./support/wrappers.js";

const FILE = "IT01111111111_00001.xml";

describe("a notice of the exchange system", () => {
  it.each([
    ["before", "NotificaScarto"],
    ["after", "NotificaScarto"],
    ["after", "RicevutaScarto"],
  ])("that comes %s its invoice, as a %s, undoes it and not the one sent again", async (order, root) => {
    const members = [
      [`sent/${FILE}`, fattura()],
      ["IT01111111111_00002.xml", fattura()],
      ["notice.xml", notice(root, `${FILE}.p7m`)],
    ];
    const documents = await readAll(await zip(Object.fromEntries(order === "after" ? members : members.reverse())));
    const of = (name) => documents.find(({ source }) => source.endsWith(name));
    expect(of(FILE)).toMatchObject({ kind: "no-debt", refused: true, number: "1", amount: 61000n });
    expect(of("00002.xml").kind).toBe("debt");
    expect(of("notice.xml")).toMatchObject({
      kind: "no-debt",
      refuses: { transmission: "IT01111111111_00001", number: null },
    });
  });

  it.each([
    ["EC02", "no-debt"],
    ["EC01", "debt"],
  ])("with the buyer's answer %s leaves that invoice of a lot %s", async (answer, kind) => {
    const outcome = tag(
      "EsitoCommittente",
      tag("RiferimentoFattura", tag("NumeroFattura", "2")) + tag("Esito", answer),
    );
    const lot = fattura({ bodies: fatturaBody({ number: "1" }) + fatturaBody({ number: "2" }) });
    const documents = await readAll(await zip({ [FILE]: lot, "notice.xml": notice("NotificaEsito", FILE, outcome) }));
    expect(documents.map((document) => document.kind)).toEqual(["debt", kind, "no-debt"]);
  });

  it.each(["RicevutaConsegna", "NotificaMancataConsegna", "MetadatiInvioFile"])("%s changes nothing", async (root) => {
    const document = await readOne(notice(root, FILE));
    expect(document.kind).toBe("no-debt");
    expect(document.refuses).toBeUndefined();
  });
});

it("documents that wait for the end of the input come back whole and in order from disk", () => {
  const batches = [1n, 2n, 3n, 4n].map((amount) => [{ ...emptyDocument("é.xml", "held", "why"), amount }]);
  const queue = new DocumentQueue(1);
  for (const batch of batches) queue.push(batch);
  expect([...queue.drain()]).toEqual(batches);
  queue.release();
});
