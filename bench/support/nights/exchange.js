// Italy's exchange system: it delivers e-invoices, refuses some later, and their sellers send those again.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decimal } from "./operator.js";

const AMOUNT_SENT_AGAIN = {
  "the same": (amount) => amount,
  less: (amount) => Math.ceil(amount * 0.6),
  more: (amount) => amount + 1234,
};

export class Exchange {
  #files = 0;

  constructor(simulation) {
    this.simulation = simulation;
  }

  /** The first is payable to a factor, so it is held. */
  async send(count) {
    const { model, operator, corrections } = this.simulation;
    const invoices = this.simulation
      .invoices(count)
      .map((row, index) => ({ ...row, currency: "EUR", file: this.#nextFile(), isOut: index === 0 && "held" }));
    const { batchId } = await operator.ingestFile(...invoices.map((one) => this.#write(one.file, fattura(one))));
    model.add(invoices);
    corrections.noteInvoices(batchId, invoices, []);
    this.simulation.count("e-invoices", count);
  }

  async release() {
    const { model, operator, trade, corrections } = this.simulation;
    const invoice = trade.pick([...model.invoices.values()].filter(({ isOut }) => isOut === "held"));
    if (!invoice || trade.next() < 0.5) return;
    const [[{ id }]] = await operator.query(
      `select id from setoff.documents where number = '${invoice.number}' and status = 'pending'`,
    );
    corrections.noteVersion((await operator.release(id)).batchId, "release", invoice);
    Object.assign(invoice, { isOut: false, wasHeld: true });
    this.simulation.count("releases");
  }

  /** Sends again one that was refused before. Then refuses another, with or without its successor. */
  async refuse() {
    const { model, trade } = this.simulation;
    const waiting = trade.pick([...model.invoices.values()].filter(({ isOut }) => isOut === "refused"));
    if (waiting && trade.next() < 0.6) await this.#deliver(waiting, { isSentAgain: true });
    const sent = model.standing().filter(({ file, wasHeld }) => file && !wasHeld);
    const used = sent.filter(({ paid, settled }) => paid + settled > 0);
    const invoice = trade.pick(used.length > 0 && trade.next() < 0.8 ? used : sent);
    if (!invoice) return;
    await this.#deliver(invoice, { isRefused: true, isSentAgain: invoice.credited > 0 || trade.next() < 0.6 });
  }

  async #deliver(invoice, { isRefused, isSentAgain }) {
    const { operator, trade, corrections } = this.simulation;
    const paths = isRefused ? [this.#write(this.#nextFile(), refusal(invoice.file, this.#files))] : [];
    const next = { isOut: "refused" };
    if (isRefused) this.simulation.count("refusals");
    if (isSentAgain) {
      const how = trade.pick(invoice.credited > 0 ? ["the same", "more"] : Object.keys(AMOUNT_SENT_AGAIN));
      Object.assign(next, { isOut: false, file: this.#nextFile(), amount: AMOUNT_SENT_AGAIN[how](invoice.amount) });
      paths.splice(trade.below(2), 0, this.#write(next.file, fattura({ ...invoice, ...next })));
      this.simulation.count(`sent again for ${how}`);
      if (invoice.paid + invoice.settled > 0) this.simulation.count("sent again after a payment or settlement");
    }
    const { batchId, counts, notes } = await operator.ingestFile(...paths);
    assert.equal(counts.added, isSentAgain ? 1 : 0, JSON.stringify(notes));
    corrections.noteVersion(batchId, isSentAgain ? "successor" : "refusal", invoice);
    Object.assign(invoice, next);
  }

  #nextFile() {
    return `IT01234567897_${String(++this.#files).padStart(5, "0")}.xml`;
  }

  #write(name, text) {
    const path = join(this.simulation.operator.env.SETOFF_HOME, name);
    writeFileSync(path, text);
    return path;
  }
}

const tag = (name, ...content) => `<${name}>${content.join("")}</${name}>`;

function fattura({ number, debtor, creditor, amount, isOut }) {
  const vat = (id) => tag("IdFiscaleIVA", tag("IdPaese", id.slice(0, 2)), tag("IdCodice", id.slice(2)));
  const party = (role, id) => tag(role, tag("DatiAnagrafici", vat(id), tag("Anagrafica", tag("Denominazione", id))));
  const heading = [
    tag("TipoDocumento", "TD01"),
    tag("Divisa", "EUR"),
    tag("Data", "2026-03-04"),
    tag("Numero", number),
  ];
  const total = decimal(amount, "EUR");
  const payee = tag("DettaglioPagamento", tag("Beneficiario", "A Factor"), tag("ImportoPagamento", total));
  return `<p:FatturaElettronica xmlns:p="http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2" versione="FPR12">
    ${tag("FatturaElettronicaHeader", party("CedentePrestatore", creditor), party("CessionarioCommittente", debtor))}
    <FatturaElettronicaBody>
      ${tag("DatiGenerali", tag("DatiGeneraliDocumento", ...heading))}
      ${tag("DatiBeniServizi", tag("DatiRiepilogo", tag("ImponibileImporto", total), tag("Imposta", "0.00")))}
      ${isOut === "held" ? tag("DatiPagamento", payee) : ""}
    </FatturaElettronicaBody></p:FatturaElettronica>`;
}

function refusal(file, id) {
  const content = tag("IdentificativoSdI", id) + tag("NomeFile", file);
  return `<m:NotificaScarto xmlns:m="http://www.fatturapa.gov.it/sdi/messaggi/v1.0">${content}</m:NotificaScarto>`;
}
