// The files and commands that release 1e47035 was given. A change here takes a new run of make-fixtures.js.
import { table } from "../story-files.js";

const [ORSO, FORNO] = ["01111111111", "02222222222"];

const tag = (name, ...contents) => `<${name}>${contents.join("")}</${name}>`;

function fattura(number, amount, { type = "TD01", corrects, seller = ORSO, buyer = FORNO } = {}) {
  const party = (vat) =>
    tag(
      "DatiAnagrafici",
      tag("IdFiscaleIVA", tag("IdPaese", "IT"), tag("IdCodice", vat)),
      tag("Anagrafica", tag("Denominazione", vat === ORSO ? "Caffè dell’Orso Srl" : "Forno Blu Spa")),
    );
  const heading = [tag("TipoDocumento", type), tag("Divisa", "EUR"), tag("Data", "2026-03-04"), tag("Numero", number)];
  const reference = corrects ? tag("DatiFattureCollegate", tag("IdDocumento", corrects)) : "";
  return `<p:FatturaElettronica xmlns:p="http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2" versione="FPR12">
    ${tag("FatturaElettronicaHeader", tag("CedentePrestatore", party(seller)), tag("CessionarioCommittente", party(buyer)))}
    <FatturaElettronicaBody>
      ${tag("DatiGenerali", tag("DatiGeneraliDocumento", ...heading), reference)}
      ${tag("DatiBeniServizi", tag("DatiRiepilogo", tag("ImponibileImporto", amount), tag("Imposta", "0.00")))}
    </FatturaElettronicaBody></p:FatturaElettronica>\n`;
}

function refusal(file) {
  return `<m:NotificaScarto xmlns:m="http://www.fatturapa.gov.it/sdi/messaggi/v1.0">${tag("NomeFile", file)}</m:NotificaScarto>\n`;
}

/** Its buyer has a name and no id, so it is held. */
function ublToName(number, amount, buyer) {
  const schema = "urn:oasis:names:specification:ubl:schema:xsd";
  const named = (name) => tag("a:PartyLegalEntity", tag("b:RegistrationName", name));
  const vat = tag("a:PartyTaxScheme", tag("b:CompanyID", "DE111111111"), tag("a:TaxScheme", tag("b:ID", "VAT")));
  return `<Invoice xmlns="${schema}:Invoice-2" xmlns:a="${schema}:CommonAggregateComponents-2" xmlns:b="${schema}:CommonBasicComponents-2">
    ${tag("b:ID", number)}${tag("b:IssueDate", "2026-03-05")}${tag("b:InvoiceTypeCode", "380")}${tag("b:DocumentCurrencyCode", "EUR")}
    ${tag("a:AccountingSupplierParty", tag("a:Party", vat, named("Möbel Nord GmbH")))}
    ${tag("a:AccountingCustomerParty", tag("a:Party", named(buyer)))}
    <a:LegalMonetaryTotal><b:PayableAmount currencyID="EUR">${amount}</b:PayableAmount></a:LegalMonetaryTotal></Invoice>\n`;
}

const sent = (serial) => `IT${ORSO}_0000${serial}.xml`;
const INVOICES = "id,debtor,creditor,amount,currency,issue_date,due_date";

export const FILES = {
  "march.csv": table(
    INVOICES,
    "M1,MILL,FARM,1000.00,EUR,2026-03-01,2026-03-31",
    "M2,FARM,BAKERY,900.00,EUR,2026-03-01,2026-04-30",
    "M3,BAKERY,MILL,800.00,EUR,2026-03-02,",
    "M4,MILL,DAIRY,250.00,EUR,2026-03-02,",
    "M5,DAIRY,FARM,40.00,EUR,2026-03-02,",
    "M6,OLD-FARM,MILL,75.50,EUR,2026-03-03,",
    "M7,DAIRY,BAKERY,60.00,EUR,2026-03-03,",
    "M8,BAKERY,DAIRY,30.00,EUR,2026-03-03,",
    "U1,MILL,FARM,500.00,USD,2026-03-03,",
    "U2,FARM,MILL,320.00,USD,2026-03-03,",
    "Y1,MILL,FARM,7000,JPY,2026-03-03,",
  ),
  "clashes.csv": table(
    INVOICES,
    "M1,MILL,FARM,1000.00,EUR,2026-03-01,2026-03-31",
    "M2,FARM,BAKERY,990.00,EUR,2026-03-01,",
    "M3,BAKERY,MILL,880.00,EUR,2026-03-02,",
    "M8,BAKERY,DAIRY,33.00,EUR,2026-03-03,",
    "M9,MILL,FARM,lots,EUR,2026-03-03,",
    "M10,MILL,MILL,5.00,EUR,2026-03-03,",
  ),
  [`e-invoices/${sent(1)}`]: fattura("F1", "610.00"),
  [`e-invoices/${sent(2)}`]: fattura("F2", "200.00"),
  [`e-invoices/${sent(3)}`]: fattura("F3", "300.00"),
  [`e-invoices/${sent(4)}`]: fattura("C1", "50.00", { type: "TD04", corrects: "F3" }),
  [`e-invoices/${sent(5)}`]: fattura("C2", "20.00", { type: "TD04" }),
  [`e-invoices/IT${FORNO}_00001.xml`]: fattura("G1", "400.00", { seller: FORNO, buyer: ORSO }),
  "e-invoices/r7.xml": ublToName("R7", "119.00", "The Old Mill"),
  "e-invoices/r8.xml": ublToName("R8", "238.00", "Atelier Sud"),
  "refusal-of-f2.xml": refusal(sent(2)),
  [sent(6)]: fattura("F2", "210.00"),
  "refusal-of-f1.xml": refusal(sent(1)),
  [sent(7)]: fattura("F1", "610.00"),
  "aliases.csv": table("alias,company", "OLD-FARM,FARM", "The Old Mill,MILL"),
  "companies.csv": table(
    "company,name,member,iban,credit_limit,currency",
    "MILL,Mill Ltd,yes,DE89370400440532013000,5000.00,EUR",
    "FARM,Farm & Sons,yes,GB82WEST12345698765432,900.00,USD",
    "BAKERY,Bakery,no,,,",
  ),
  "payments.csv": table(
    "invoice,creditor,amount,payment_id,paid_on",
    "M4,DAIRY,100.00,P1,2026-03-10",
    "M5,FARM,55.00,P2,2026-03-11",
    "M99,FARM,10.00,P3,2026-03-12",
  ),
  "repayments.csv": table("reference,company,amount,currency", "TR-1,MILL,25.00,EUR"),
  "april.csv": table(
    INVOICES,
    "A1,MILL,FARM,120.00,EUR,2026-04-01,",
    "A2,FARM,BAKERY,110.00,EUR,2026-04-01,",
    "A3,BAKERY,MILL,100.00,EUR,2026-04-02,",
    "A4,DAIRY,MILL,15.00,EUR,2026-04-02,",
  ),
  "drop/may.csv": table(INVOICES, "B1,FARM,DAIRY,70.00,EUR,2026-05-01,", "B2,DAIRY,FARM,65.00,EUR,2026-05-01,"),
  "june.csv": table(INVOICES, "J1,MILL,BAKERY,12.00,EUR,2026-06-01,"),
};

/** It leaves proposals 1 and 2 confirmed, 3 cancelled, 4 superseded, 5 published, and 6 to 8 proposed. */
export const STORY = [
  "migrate",
  "ingest march.csv",
  "ingest clashes.csv",
  "ingest e-invoices",
  "ingest refusal-of-f2.xml",
  `ingest ${sent(6)}`,
  "documents list",
  "documents dismiss 2",
  "invoices cancel M8",
  "documents release 3",
  "aliases import aliases.csv",
  "companies import companies.csv",
  "payments import payments.csv",
  "invoices dispute M7 --reason damaged",
  "invoices dispute M4",
  "invoices reopen M4",
  "run --inclusion 1 --currencies EUR",
  "proposals publish 1 --note sent",
  "proposals confirm 1 --note agreed",
  "run --budget 0 --partial --currencies USD",
  "proposals confirm 2",
  "loans import repayments.csv",
  `loans repay 1 --company IT${FORNO}`,
  "ingest april.csv",
  "run --budget 50 --currencies EUR --strategy paper-add",
  "proposals cancel 3 --note early",
  "run --inclusion 0.9 --currencies EUR --default-limit 1000",
  "proposals publish 4",
  "proposals withdraw 4 --invoice A4",
  "feed pull --folder drop --quiet-seconds 0",
  "schedule --once --inclusion 0.5 --time-zone UTC",
  "ingest june.csv",
];

/** F1 is refused after proposal 1 settled it, and is sent again. The release took it for a new debt. */
export const AFTERWARDS = ["ingest refusal-of-f1.xml", `ingest ${sent(7)}`];

/** Commands that change no ledger, for their output and exit codes. */
export const QUESTIONS = [
  "companies list",
  "loans list",
  "feed list",
  "proposals list",
  "proposals show 1",
  "proposals show 5",
  "proposals verify 1",
  "proposals export 1 --out outbox --funder-name Funder --funder-iban DE89370400440532013000",
  "report 1 --out report.html --threads 1",
  "status",
  "doctor",
  "sql values(1)",
  "inspect march.csv clashes.csv e-invoices",
  "solve march.csv --inclusion 0.8 --out selection.csv --threads 1",
  "solve march.csv clashes.csv --budget 0 --partial --threads 1",
  "frontier april.csv --inclusions 0.5,1 --threads 1",
  "generate --invoices 100 --out generated.csv",
  "demo",
  "proposals show 99",
  "proposals confirm 3",
  "run --inclusion 35",
];

export const LINES = [...STORY, ...QUESTIONS];

/** One for each way in which the release came by a bound. */
export const CERTIFICATES = [
  { proof: "enumeration", count: 12, settings: { inclusion: 0.5 } },
  { proof: "enumeration", count: 12, settings: { budget: "40.00", defaultLimit: "25.00" } },
  { proof: "branch and cut", count: 30, settings: { inclusion: 0.6 } },
  { proof: "flow", count: 30, settings: { budget: "20.00", partial: true } },
  { proof: "cases", count: 410, settings: { inclusion: 0.3, defaultLimit: "150.00" } },
];
