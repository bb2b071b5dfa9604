import { type Document, emptyDocument, type InvoiceResponse, type Side } from "../../domain/document.js";
import type { XmlElement } from "../xml/element.js";
import { parseDate } from "../xml/values.js";
import { ciiParty } from "./cii.js";
import { isCreditCode } from "./en16931.js";
import { publicIds } from "./en16931-party.js";
import type { XmlFormat } from "./format.js";
import { ublParty } from "./ubl.js";

/** Null for a status that only says where the invoice has got to. Any that is not listed counts as a query. */
type Statuses = ReadonlyMap<string, InvoiceResponse["says"] | null>;

const PEPPOL_STATUSES: Statuses = new Map([
  ["AB", null],
  ["IP", null],
  ["AP", "accepted"],
  ["RE", "refused"],
  ["PD", "paid"],
]);
const FRENCH_STATUSES: Statuses = new Map([
  ...["200", "201", "202", "203", "204", "209"].map((code) => [code, null] as const),
  ["205", "accepted"],
  ["210", "refused"],
  ["211", "paid"],
  ["212", "paid"],
  ["213", "refused"],
]);
const FRENCH_ROLES = new Map<string | null, Side>([
  ["BY", "buyer"],
  ["SE", "seller"],
]);

/** Peppol's invoice response, which the buyer sends. */
export const PEPPOL_RESPONSE: XmlFormat = {
  roots: ["ApplicationResponse"],
  skipped: [],
  read(root: XmlElement, source: string): Document[] {
    const idsOf = (party: XmlElement | undefined): string[] => (party ? publicIds(ublParty(party)) : []);
    const [senderIds, receiverIds] = [idsOf(root.first("SenderParty")), idsOf(root.first("ReceiverParty"))];
    const answers = root.all("DocumentResponse").filter((answer) => answer.text("DocumentReference/ID") !== null);
    if (answers.length === 0) return [emptyDocument(source, "no-debt", `not an invoice: XML of type ${root.name}`)];
    return answers.map((answer) => {
      // These are named where a service provider sends or receives for them.
      const [sellerIds, buyerIds] = [idsOf(answer.first("IssuerParty")), idsOf(answer.first("RecipientParty"))];
      const isFromBuyer = senderIds.some((id) => buyerIds.length === 0 || buyerIds.includes(id));
      return statusDocument(source, answer.requiredText("Response/ResponseCode"), PEPPOL_STATUSES, {
        number: answer.requiredText("DocumentReference/ID"),
        issueDate: parseDate(answer.text("DocumentReference/IssueDate")),
        isCredit: isCreditType(answer.text("DocumentReference/DocumentTypeCode")),
        sellerIds: [...sellerIds, ...receiverIds],
        buyerIds: isFromBuyer ? [...buyerIds, ...senderIds] : buyerIds,
        sender: isFromBuyer ? "buyer" : null,
        saidAt: timeOf(`${root.text("IssueDate")?.slice(0, 10)}${root.text("IssueTime") ?? ""}`),
      });
    });
  },
};

/** France's life-cycle message (CDAR), which the buyer, the seller or a platform issues. */
export const FRENCH_STATUS: XmlFormat = {
  roots: ["CrossDomainAcknowledgementAndResponse"],
  skipped: ["AttachmentBinaryObject"],
  read(root: XmlElement, source: string): Document[] {
    const idsOf = (parties: readonly XmlElement[]): string[] => parties.flatMap((party) => publicIds(ciiParty(party)));
    // The sender only carries the message, and is most often a platform.
    const issuer = root.first("ExchangedDocument/IssuerTradeParty") ?? root.first("ExchangedDocument/SenderTradeParty");
    const issuerIds = idsOf(issuer ? [issuer] : []);
    const role = issuer?.text("RoleCode") ?? null;
    const recipients = (side: Side): string[] =>
      idsOf(root.all("ExchangedDocument/RecipientTradeParty").filter((party) => mayBeOn(side, party)));
    root.required("AcknowledgementDocument/ReferenceReferencedDocument");
    return root.all("AcknowledgementDocument").flatMap((answer) =>
      answer.all("ReferenceReferencedDocument").map((cited) => {
        const named = idsOf(cited.all("IssuerTradeParty"));
        const unstated = issuerIds.some((id) => named.includes(id)) ? "seller" : "buyer";
        const sender = issuerIds.length === 0 ? null : role === null ? unstated : (FRENCH_ROLES.get(role) ?? null);
        const code = cited.text("SpecifiedDocumentStatus/ProcessConditionCode");
        const time =
          answer.text("IssueDateTime/DateTimeString") ?? root.text("ExchangedDocument/IssueDateTime/DateTimeString");
        return statusDocument(
          source,
          cited.text("ProcessConditionCode") ?? code ?? cited.requiredText("StatusCode"),
          FRENCH_STATUSES,
          {
            number: cited.requiredText("IssuerAssignedID"),
            issueDate: parseDate(cited.text("FormattedIssueDateTime/DateTimeString")),
            isCredit: isCreditType(cited.text("TypeCode")),
            sellerIds: sender === "seller" ? issuerIds : named.length > 0 ? named : recipients("seller"),
            buyerIds: sender === "buyer" ? issuerIds : recipients("buyer"),
            sender,
            saidAt: timeOf(time ?? ""),
          },
        );
      }),
    );
  },
};

function mayBeOn(side: Side, party: XmlElement): boolean {
  const role = party.text("RoleCode");
  return role === null || FRENCH_ROLES.get(role) === side;
}

function statusDocument(
  source: string,
  code: string,
  statuses: Statuses,
  cited: Omit<InvoiceResponse, "says">,
): Document {
  const listed = statuses.get(code.toUpperCase());
  const says = listed === undefined ? "queried" : listed;
  const document = emptyDocument(
    source,
    "no-debt",
    `not an invoice: the status ${code} of invoice ${cited.number}${says ? ` (${says})` : ""}`,
  );
  return says === null ? document : { ...document, response: { ...cited, says } };
}

function isCreditType(code: string | null): boolean | null {
  return code === null ? null : isCreditCode(code);
}

/** `2026-03-05`, or `2026-03-05T143000` where there is a time of day. */
function timeOf(text: string): string | null {
  const [, date = null, time] = /^(\d{8})(\d{4,6})?/.exec(text.replace(/(?<=^[\d-]{4,7})-|:/g, "")) ?? [];
  const day = parseDate(date);
  return day && (time === undefined ? day : `${day}T${time}`);
}
