import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inspect } from "../../src/app/intake/inspect.js";
import { emptyDocument } from "../../src/domain/document.js";
import { BatchQueue } from "../../src/feeds/batch-queue.js";
import { readDocuments } from "../../src/feeds/read-documents.js";
import { readOne, writeFiles } from "./support/reading.js";
import { fattura, fatturaBody, notice, tag } from "./support/samples.js";
import { zip } from "./support/wrappers.js";

const FILE = "IT01111111111_00001.xml";

async function readAll(content) {
  const documents = [];
  const read = readDocuments([join(writeFiles({ input: content }), "input")], {});
  for await (const batch of inspect(read, () => {})) documents.push(...batch);
  return documents;
}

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
    expect(of(FILE)).toMatchObject({
      kind: "no-debt",
      reason: "the exchange system refused it",
      number: "1",
      amount: 61000n,
    });
    expect(of("00002.xml").kind).toBe("debt");
    expect(of("notice.xml")).toMatchObject({
      kind: "no-debt",
      notice: { transmission: "IT01111111111_00001", number: null, says: "refused" },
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

  it.each(["RicevutaConsegna", "NotificaMancataConsegna", "MetadatiInvioFile"])("%s is a receipt", async (root) => {
    const document = await readOne(notice(root, FILE));
    expect(document.kind).toBe("no-debt");
    expect(document.notice.says).toBe("accepted");
  });
});

it("documents that wait for the end of the input come back whole and in order from disk", () => {
  const batches = [1n, 2n, 3n, 4n].map((amount) => [{ ...emptyDocument("é.xml", "held", "why"), amount }]);
  const queue = new BatchQueue(1);
  for (const batch of batches) queue.push(batch);
  expect([...queue.drain()]).toEqual(batches);
  queue.release();
});

it("a rejection for a file name that was used before does not undo the sending that has a receipt", async () => {
  const sending = (id) => tag("IdentificativoSdI", id);
  const rejection = notice(
    "NotificaScarto",
    FILE,
    sending("222") + tag("ListaErrori", tag("Errore", tag("Codice", "00002"))),
  );
  const kindWith = async (members) =>
    (await readAll(await zip({ [FILE]: fattura(), "ns.xml": rejection, ...members })))[0].kind;
  expect(await kindWith({ "rc.xml": notice("RicevutaConsegna", FILE, sending("111")) })).toBe("debt");
  expect(await kindWith({})).toBe("held");
});

it.each([
  ["Factoring Alpino S.p.A.", "held"],
  ["Caffè dell’Orso Srl, ceduto a Factoring Alpino", "held"],
  ["CAFFE' DELL'ORSO S.R.L.", "debt"],
  ["Caffe dell Orso", "debt"],
])("a FatturaPA whose Beneficiario is %s is %s", async (payee, kind) => {
  const payments = tag(
    "DatiPagamento",
    tag("DettaglioPagamento", tag("Beneficiario", payee) + tag("ImportoPagamento", "610.00")),
  );
  expect((await readOne(fattura({ payments }))).kind).toBe(kind);
});

it("a FatturaPA with Art73 says that its number may recur", async () => {
  expect((await readOne(fattura({ general: tag("Art73", "SI") }))).numberedByDay).toBe(true);
  expect((await readOne(fattura())).numberedByDay).toBeUndefined();
});
