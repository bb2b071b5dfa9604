// Reading a zip of FatturaPA files, against unzipping it and parsing its XML with the same libraries and no handlers.
import { createWriteStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { inflateRawSync } from "node:zlib";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import yazl from "yazl";
import { readDocuments } from "../../dist/feeds/read-documents.js";
import { measureSetoff, scratchFolder } from "../support/measure.js";

const FILES = 20_000;
const ROUNDS = 3;

function party(index) {
  return `<DatiAnagrafici><IdFiscaleIVA><IdPaese>IT</IdPaese><IdCodice>${10_000_000_001 + index}</IdCodice></IdFiscaleIVA>
      <Anagrafica><Denominazione>Società ${index} Srl</Denominazione></Anagrafica></DatiAnagrafici>
    <Sede><Indirizzo>Via Roma ${index}</Indirizzo><CAP>20100</CAP><Comune>Milano</Comune><Nazione>IT</Nazione></Sede>`;
}

/** An invoice of 1 to 5 lines, each of 122.00 with VAT. */
function invoice(index) {
  const count = 1 + (index % 5);
  const line = (_, number) => `<DettaglioLinee><NumeroLinea>${number + 1}</NumeroLinea>
      <Descrizione>Articolo ${index}-${number}</Descrizione><Quantita>2.00</Quantita><PrezzoUnitario>50.00</PrezzoUnitario>
      <PrezzoTotale>100.00</PrezzoTotale><AliquotaIVA>22.00</AliquotaIVA></DettaglioLinee>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<p:FatturaElettronica xmlns:p="http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2" versione="FPR12">
  <FatturaElettronicaHeader>
    <DatiTrasmissione><ProgressivoInvio>${index}</ProgressivoInvio><FormatoTrasmissione>FPR12</FormatoTrasmissione></DatiTrasmissione>
    <CedentePrestatore>${party(index % 997)}</CedentePrestatore>
    <CessionarioCommittente>${party(1000 + (index % 883))}</CessionarioCommittente>
  </FatturaElettronicaHeader>
  <FatturaElettronicaBody>
    <DatiGenerali><DatiGeneraliDocumento><TipoDocumento>TD01</TipoDocumento><Divisa>EUR</Divisa><Data>2026-03-04</Data>
      <Numero>${index}</Numero><ImportoTotaleDocumento>${122 * count}.00</ImportoTotaleDocumento></DatiGeneraliDocumento></DatiGenerali>
    <DatiBeniServizi>${Array.from({ length: count }, line).join("")}
      <DatiRiepilogo><AliquotaIVA>22.00</AliquotaIVA><ImponibileImporto>${100 * count}.00</ImponibileImporto>
      <Imposta>${22 * count}.00</Imposta><EsigibilitaIVA>I</EsigibilitaIVA></DatiRiepilogo></DatiBeniServizi>
    <DatiPagamento><CondizioniPagamento>TP02</CondizioniPagamento><DettaglioPagamento><ModalitaPagamento>MP05</ModalitaPagamento>
      <DataScadenzaPagamento>2026-04-30</DataScadenzaPagamento><ImportoPagamento>${122 * count}.00</ImportoPagamento>
    </DettaglioPagamento></DatiPagamento>
  </FatturaElettronicaBody>
</p:FatturaElettronica>`;
}

async function writeArchive(path) {
  const archive = new yazl.ZipFile();
  for (let index = 0; index < FILES; index++) {
    const open = (done) => done(null, Readable.from([Buffer.from(invoice(index))]));
    archive.addReadStreamLazy(`${index % 12}/IT10000000001_${index}.xml`, open);
  }
  archive.end();
  await pipeline(archive.outputStream, createWriteStream(path));
}

function parseBare(bytes) {
  new SaxesParser().write(bytes.toString("utf8")).close();
}

/** As yauzl's manual has it: a stream for each member. */
async function unzipStreaming(path) {
  const zip = await yauzl.openPromise(path);
  for await (const entry of zip.eachEntry()) parseBare(await buffer(await zip.openReadStreamPromise(entry)));
}

/** Faster, with the same libraries: the whole archive in memory, and no streams or checksums. */
async function unzipInMemory(path) {
  const bytes = await readFile(path);
  const zip = await yauzl.fromBufferPromise(bytes);
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    parseBare(inflateRawSync(bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize)));
  }
}

async function readWithSetoff(path) {
  let owed = 0n;
  for await (const batch of readDocuments([path], {})) {
    for (const { kind, amount } of batch) if (kind === "debt") owed += amount;
  }
  if (owed !== BigInt(FILES) * 3n * 12_200n) throw new Error(`the archive was misread: its debts sum to ${owed}`);
}

export async function run(scorecard) {
  const path = join(scratchFolder(), "invoices.zip");
  await writeArchive(path);
  const ways = [
    { name: "unzip by streams, parse bare", read: unzipStreaming, seconds: [] },
    { name: "unzip in memory, parse bare", read: unzipInMemory, seconds: [] },
    { name: "setoff's reader", read: readWithSetoff, seconds: [] },
  ];
  for (let round = 0; round < ROUNDS; round++) {
    for (const { read, seconds } of ways) {
      const started = performance.now();
      await read(path);
      seconds.push((performance.now() - started) / 1000);
    }
  }
  const best = ways.map(({ seconds }) => Math.min(...seconds));
  const command = measureSetoff(["inspect", path]);
  scorecard.table([
    ...ways.map(({ name }, index) => ({ way: `${name} (best of ${ROUNDS})`, seconds: best[index].toFixed(2) })),
    {
      way: `setoff inspect --json, start to end, in ${Math.round(command.megabytes)} MB`,
      seconds: command.seconds.toFixed(2),
    },
  ]);
  const [streaming, inMemory, ours] = best;
  const name = `reading ${FILES.toLocaleString("en")} zipped FatturaPA files, over the faster bare unzip and parse`;
  scorecard.atMost(name, ours / Math.min(streaming, inMemory), 3);
}
