import { type Document, emptyDocument, type Notice } from "../../domain/document.js";
import type { XmlElement } from "../xml/element.js";
import type { XmlFormat } from "./format.js";
import { transmissionName } from "./transmission.js";

const REJECTIONS = ["NotificaScarto", "RicevutaScarto"];
/** The system sends these only for a file that has passed its checks. */
const RECEIPTS = [
  "AttestazioneTrasmissioneFattura",
  "FileMetadati",
  "MetadatiInvioFile",
  "NotificaDecorrenzaTermini",
  "NotificaEsito",
  "NotificaMancataConsegna",
  "RicevutaConsegna",
  "RicevutaImpossibilitaRecapito",
];
const REFUSED_BY_BUYER = "EC02";

/** What a rejection with these error codes says. Code 00002 is for a file whose name had been used before. */
export function rejectionFor(codes: readonly (string | null | undefined)[]): Notice["says"] {
  return codes.includes("00002") ? "name-taken" : "refused";
}

/** The system's id of a sending, which is written with and without leading zeros. */
export function sendingIdOf(identifier: string | null | undefined): string | null {
  return identifier?.replace(/^0+(?=.)/, "") || null;
}

/** Receipts and notices of Italy's exchange system (SdI). None is a debt, but they say which files count. */
export const SDI_MESSAGE: XmlFormat = {
  roots: [...REJECTIONS, ...RECEIPTS, "NotificaEsitoCommittente", "ScartoEsitoCommittente", "metadatiFattura"],
  skipped: ["Signature"],
  read(root: XmlElement, source: string): Document[] {
    const sendingId = sendingIdOf(root.text("IdentificativoSdI"));
    const refusedByBuyer = root.text("EsitoCommittente/Esito") === REFUSED_BY_BUYER;
    if (!refusedByBuyer && !REJECTIONS.includes(root.name)) {
      const message = emptyDocument(
        source,
        "no-debt",
        `not an invoice: a message of the exchange system (${root.name})`,
      );
      const file = RECEIPTS.includes(root.name) ? root.text("NomeFile") : null;
      if (file === null) return [message];
      return [
        { ...message, notice: { transmission: transmissionName(file), number: null, sendingId, says: "accepted" } },
      ];
    }
    const file = root.requiredText("NomeFile");
    const number = root.text("EsitoCommittente/RiferimentoFattura/NumeroFattura");
    const refused = number === null ? file : `invoice ${number} of ${file}`;
    const says = rejectionFor(root.all("ListaErrori/Errore").map((error) => error.text("Codice")));
    const message = emptyDocument(
      source,
      "no-debt",
      `not an invoice: a notice (${root.name}) that ${refused} was refused`,
    );
    return [{ ...message, notice: { transmission: transmissionName(file), number, sendingId, says } }];
  },
};
