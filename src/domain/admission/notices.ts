import type { Document, InvoiceResponse, Notice } from "../document.js";
import { addTo } from "../multimap.js";
import type { Claim } from "./claim.js";
import { fateByResponses } from "./responses.js";

export const REFUSED = "the exchange system refused it";

/** What became of an invoice on its way, or at its buyer, where that keeps it from being a debt. */
export interface Fate {
  readonly kind: "refused" | "held";
  readonly reason: string;
  readonly isByResponse?: boolean;
}

const NAME_TAKEN =
  "the exchange system rejected a second file of this name, and no receipt shows that this one was the first";
const NOT_YET_ACCEPTED = "it was submitted to the exchange system, which has not accepted it yet";

/** The notice that a document is, or that a provider's word on it amounts to. */
export function noticeIn({ notice, refused, transmission, number }: Document): Notice | null {
  return notice ?? (refused && transmission ? { transmission, number, sendingId: null, says: "refused" } : null);
}

/**
 * All that was said of invoices. The exchange system's notices cite a file by its name, under which it may have been
 * sent more than once. The parties' responses cite an invoice by its number.
 */
export class Notices {
  readonly #byTransmission = new Map<string, Notice[]>();
  readonly #byNumber = new Map<string, InvoiceResponse[]>();

  constructor(notices: Iterable<Notice> = [], responses: Iterable<InvoiceResponse> = []) {
    for (const notice of notices) addTo(this.#byTransmission, notice.transmission, notice);
    for (const response of responses) addTo(this.#byNumber, response.number, response);
  }

  /** Takes in what the document says of others, if anything. */
  hear(document: Document): void {
    const notice = noticeIn(document);
    if (notice) addTo(this.#byTransmission, notice.transmission, notice);
    if (document.response) addTo(this.#byNumber, document.response.number, document.response);
  }

  isAnswered(number: string): boolean {
    return this.#byNumber.has(number);
  }

  fateOf(claim: Claim): Fate | null {
    const responses = this.#byNumber.get(claim.number);
    const [sent, answered] = [this.#fateOfFile(claim), responses ? fateByResponses(claim, responses) : null];
    return answered?.kind === "refused" ? answered : (sent ?? answered);
  }

  #fateOfFile({ transmission, number }: Claim): Fate | null {
    const all = transmission === undefined ? undefined : this.#byTransmission.get(transmission);
    if (!all) return null;
    const notices = all.filter((notice) => notice.number === null || notice.number === number);
    const accepted = notices.filter(({ says }) => says === "accepted");
    const rejections = withIdsIfAny(notices.filter(({ says }) => says === "refused" || says === "name-taken"));
    if (rejections.length === 0) {
      const isPending = accepted.length === 0 && notices.some(({ says }) => says === "submitted");
      return isPending ? { kind: "held", reason: NOT_YET_ACCEPTED } : null;
    }
    if (accepted.some((receipt) => rejections.every((rejection) => isOfAnotherSending(rejection, receipt))))
      return null;
    const isRefused = rejections.some(({ says }) => says === "refused");
    return isRefused ? { kind: "refused", reason: REFUSED } : { kind: "held", reason: NAME_TAKEN };
  }
}

/** A rejection that names no sending is taken for one of those that do. */
function withIdsIfAny(rejections: readonly Notice[]): readonly Notice[] {
  const identified = rejections.filter(({ sendingId }) => sendingId !== null);
  return identified.length > 0 ? identified : rejections;
}

function isOfAnotherSending(rejection: Notice, receipt: Notice): boolean {
  if (rejection.sendingId === null || receipt.sendingId === null) return rejection.says === "name-taken";
  return rejection.sendingId !== receipt.sendingId;
}
