import { isOfficialId } from "../company-id.js";
import { addDays } from "../dates.js";
import type { InvoiceResponse } from "../document.js";
import { knownVatNumber } from "../vat-number.js";
import type { Claim } from "./claim.js";
import { mayShareYear } from "./invoice-key.js";
import type { Fate } from "./notices.js";

/** Whether a party that a message names is a given company. It is unknown where their ids are of different kinds. */
type Sameness = "same" | "other" | "unknown";

/** Numbers restart each year, so a message that gives no invoice date is about the year before it. */
const ANSWER_DAYS_MAX = 365;
const SAYINGS = {
  refused: "refuses it",
  paid: "says that it is paid, or a part of it",
  queried: "queries it",
} as const;

/**
 * What the parties' messages make of a claim with their number. Only a party's own word refuses an invoice. One that
 * may be a party's holds it, and a stranger's changes nothing. The order of arrival never counts.
 */
export function fateByResponses(claim: Claim, responses: readonly InvoiceResponse[]): Fate | null {
  const cited = responses.filter((response) => fitsTerms(claim, response));
  const sure = cited.filter((response) => bearing(claim, response) === "sure");
  const acceptances = sure.filter(({ says, sender }) => says === "accepted" && sender === "buyer");
  const refusal = sure.find(
    (response) => response.says === "refused" && !acceptances.some((later) => compareTimes(later, response) > 0),
  );
  // A row of a company's books is that company's own word, which a person must weigh against the refusal.
  if (refusal !== undefined && claim.reportedBy === undefined) {
    return { kind: "refused", reason: `the ${refusal.sender} refused it`, isByResponse: true };
  }
  if (claim.isClosed || claim.amount === 0) return null;
  for (const says of ["refused", "paid", "queried"] as const) {
    const isAnswered = (query: InvoiceResponse): boolean =>
      acceptances.some((later) => compareTimes(later, query) >= 0);
    const open = cited.filter(
      (response) =>
        response.says === says && bearing(claim, response) !== null && !(says === "queried" && isAnswered(response)),
    );
    if (open.length === 0) continue;
    const sender = open.flatMap((response) => (sure.includes(response) ? [response.sender] : [])).sort()[0];
    const who = sender ? `the ${sender}` : "a status message that may be about it";
    return { kind: "held", reason: `${who} ${SAYINGS[says]}`, isByResponse: true };
  }
  return null;
}

function fitsTerms({ amount, issueDate }: Claim, response: InvoiceResponse): boolean {
  if (response.isCredit !== null && response.isCredit !== amount < 0) return false;
  if (response.issueDate !== null || response.saidAt === null || issueDate === null) {
    return mayShareYear(issueDate, response.issueDate);
  }
  const day = response.saidAt.slice(0, 10);
  return issueDate >= addDays(day, -ANSWER_DAYS_MAX) && (issueDate <= day || mayShareYear(issueDate, day));
}

function bearing(
  claim: Claim,
  { sellerIds, buyerIds, sender, issueDate }: InvoiceResponse,
): "sure" | "possible" | null {
  const [seller, buyer] = [samenessOf(sellerIds, claim.seller), samenessOf(buyerIds, claim.buyer)];
  if (seller === "other" || buyer === "other") {
    // Two companies may each have sent the other an invoice 1, but hardly on one day.
    const isSwapped = samenessOf(sellerIds, claim.buyer) === "same" && samenessOf(buyerIds, claim.seller) === "same";
    return isSwapped && issueDate !== null && issueDate === claim.issueDate ? "possible" : null;
  }
  if (seller === "same" && (sender === "seller" || (sender === "buyer" && buyer === "same"))) return "sure";
  return seller === "same" || buyer === "same" || sellerIds.length + buyerIds.length === 0 ? "possible" : null;
}

function samenessOf(ids: readonly string[], company: string): Sameness {
  // A French VAT number is the company's SIREN behind two check digits.
  const bare = (id: string): string => id.replace(/^FR\w\w(?=\d{9}$)/, "FR");
  if (ids.some((id) => bare(id) === bare(company))) return "same";
  return ids.some((id) => kindOf(id) === kindOf(company)) ? "other" : "unknown";
}

/** `VAT`, or the scheme of an id such as `0088:5790000435975`. A name is of no kind but its own. */
function kindOf(id: string): string {
  if (knownVatNumber(id) !== null) return "VAT";
  return isOfficialId(id) && id.includes(":") ? id.split(":")[0] : id;
}

/** As finely as both give the time, and NaN where one gives none. */
function compareTimes({ saidAt: one }: InvoiceResponse, { saidAt: other }: InvoiceResponse): number {
  if (one === null || other === null) return Number.NaN;
  if (one.startsWith(other) || other.startsWith(one)) return 0;
  return one > other ? 1 : -1;
}
