import { decodeCertificate } from "../../../domain/certificate.js";
import { optionName } from "../../../domain/option-name.js";
import type { Answer } from "../../../domain/proposal.js";

/** A unit lent that settles less than this does little more than pay one invoice in its debtor's place. */
const WEAK_BELOW = 1.5;

/** An inclusion is met at any price, and night after night that ends by lending one for one. One warning, or none. */
export function weakLoanWarnings({ goal, currency, financing, amplification, certificate }: Answer): string[] {
  if (!("inclusion" in goal) || financing === 0n) return [];
  // The certificate's weights are the rate at which the search traded settlement for financing. A penalty of 0 is no rate.
  const { penalty, reward } = decodeCertificate(certificate);
  const lastLoanSettles = Math.min(penalty / reward || Infinity, amplification ?? Infinity);
  if (lastLoanSettles >= WEAK_BELOW) return [];
  return [
    `the last ${currency} loans for this inclusion settle little more than themselves: ${optionName("hurdle", "2.5")} would lend only where each unit settles 2.5`,
  ];
}
