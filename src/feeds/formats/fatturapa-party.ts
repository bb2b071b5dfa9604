import { taxCodeId, vatGroupMemberId, vatId } from "../../domain/company-id.js";
import type { XmlElement } from "../xml/element.js";
import { declaredId } from "./declared-id.js";
import type { PrintedParty } from "./invoice-document.js";

/** Reads `CedentePrestatore` or `CessionarioCommittente`, of an ordinary or a simplified invoice. */
export function readFatturaParty(party: XmlElement): PrintedParty {
  const ids = party.first("DatiAnagrafici") ?? party.first("IdentificativiFiscali") ?? party;
  const names = ids.first("Anagrafica") ?? party.first("AltriDatiIdentificativi") ?? party;
  const name = names.text("Denominazione") ?? `${names.text("Nome") ?? ""} ${names.text("Cognome") ?? ""}`.trim();
  const vatNumber = declaredId(ids.text("IdFiscaleIVA/IdCodice"));
  const taxCode = declaredId(ids.text("CodiceFiscale"));
  const registration = taxCode === null ? null : taxCodeId(taxCode);
  const id =
    vatNumber === null
      ? registration
      : vatGroupMemberId(vatId(vatNumber, ids.requiredText("IdFiscaleIVA/IdPaese")), taxCode);
  return { id, name: name || null, registration };
}
