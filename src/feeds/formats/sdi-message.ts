import { type Document, emptyDocument } from "../../domain/document.js";
import type { XmlElement } from "../xml/element.js";
import type { XmlFormat } from "./format.js";
import { transmissionName } from "./transmission.js";

const REJECTIONS = ["NotificaScarto", "RicevutaScarto"];
const REFUSED_BY_BUYER = "EC02";

/** Receipts and notices of Italy's exchange system (SdI). None is a debt, but two kinds undo one. */
export const SDI_MESSAGE: XmlFormat = {
  roots: [
    ...REJECTIONS,
    "AttestazioneTrasmissioneFattura",
    "FileMetadati",
    "MetadatiInvioFile",
    "NotificaDecorrenzaTermini",
    "NotificaEsito",
    "NotificaEsitoCommittente",
    "NotificaMancataConsegna",
    "RicevutaConsegna",
    "RicevutaImpossibilitaRecapito",
    "ScartoEsitoCommittente",
    "metadatiFattura",
  ],
  skipped: ["Signature"],
  read(root: XmlElement, source: string): Document[] {
    const refusedByBuyer = root.text("EsitoCommittente/Esito") === REFUSED_BY_BUYER;
    if (!refusedByBuyer && !REJECTIONS.includes(root.name)) {
      return [emptyDocument(source, "no-debt", `not an invoice: a message of the exchange system (${root.name})`)];
    }
    const file = root.requiredText("NomeFile");
    const number = root.text("EsitoCommittente/RiferimentoFattura/NumeroFattura");
    const refused = number === null ? file : `invoice ${number} of ${file}`;
    const notice = emptyDocument(
      source,
      "no-debt",
      `not an invoice: a notice (${root.name}) that ${refused} was refused`,
    );
    return [{ ...notice, refuses: { transmission: transmissionName(file), number } }];
  },
};
