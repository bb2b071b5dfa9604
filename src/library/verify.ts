import { parseAmount } from "../domain/money.js";
import { limitsOf } from "../engine/solve-networks.js";
import { rejectUnless } from "../engine/verifier/reject.js";
import { verify as verifyClaim } from "../engine/verifier/verify.js";
import { vouchedBound } from "../engine/verifier/vouch.js";
import { type Invoice, networkIn } from "./invoice.js";
import { creditPolicyOf, type Figures, type Proposal, publicFigures } from "./proposal.js";

/**
 * Recounts a proposal against the list it was solved from, and gives the bound and gap that it could recheck. Throws a
 * SetoffError on any fault.
 */
export function verify(invoices: readonly Invoice[], proposal: Proposal): Figures {
  const { currency, goal, partial } = proposal;
  const named = networkIn(currency, invoices);
  const invoiceAt = new Map(named.places.map((place, invoice) => [place, invoice]));
  const settled = new Float64Array(named.places.length);
  for (const entry of proposal.settled) {
    const invoice = invoiceAt.get(entry.index);
    rejectUnless(invoice !== undefined && settled[invoice] === 0, `invoice ${entry.id} is unknown or settled twice`);
    const isSame = (["id", "debtor", "creditor"] as const).every(
      (field) => entry[field] === invoices[entry.index][field],
    );
    rejectUnless(isSame, `invoice ${entry.id} is not the one at its index`);
    settled[invoice] = Number(parseAmount(entry.amount, currency));
  }
  const limits = limitsOf(named, creditPolicyOf(proposal));
  const certificate = Buffer.from(proposal.certificate, "base64");
  const claim = { currency, network: named.network, limits, goal, partial, settled, certificate };
  const claimed = verifyClaim(claim);
  const figures = publicFigures(claimed, currency, goal);
  for (const name of Object.keys(figures) as (keyof Figures)[]) {
    rejectUnless(proposal[name] === figures[name], `its ${name} is ${figures[name]}, not ${proposal[name]}`);
  }
  return publicFigures({ ...claimed, ...vouchedBound(claim, claimed) }, currency, goal);
}
