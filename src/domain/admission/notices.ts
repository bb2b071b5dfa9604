import type { Document, Notice } from "../document.js";

export const REFUSED = "the exchange system refused it";

/** What became of a file that was sent through the exchange system, where that keeps its invoices from being debts. */
export interface Fate {
  readonly kind: "refused" | "held";
  readonly reason: string;
}

const NAME_TAKEN =
  "the exchange system rejected a second file of this name, and no receipt shows that this one was the first";
const NOT_YET_ACCEPTED = "it was submitted to the exchange system, which has not accepted it yet";

/** The notice that a document is, or that a provider's word on it amounts to. */
export function noticeIn({ notice, refused, transmission, number }: Document): Notice | null {
  return notice ?? (refused && transmission ? { transmission, number, sendingId: null, says: "refused" } : null);
}

/** The exchange system's notices. They cite a file by its name, under which it may have been sent more than once. */
export class Notices {
  readonly #byTransmission = new Map<string, Notice[]>();

  constructor(notices: Iterable<Notice> = []) {
    for (const notice of notices) this.add(notice);
  }

  add(notice: Notice): void {
    const known = this.#byTransmission.get(notice.transmission);
    if (known) known.push(notice);
    else this.#byTransmission.set(notice.transmission, [notice]);
  }

  fateOf({ transmission, number }: { transmission?: string; number: string | null }): Fate | null {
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
