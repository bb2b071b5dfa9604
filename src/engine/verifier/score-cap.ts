import { type Certificate, OVER_LIMIT, splitOn } from "../../domain/certificate.js";
import type { Network } from "../../domain/network.js";
import { rejectUnless } from "./reject.js";
import { type AnswerConstraints, recheckRuledOut, usableCash } from "./ruled-out.js";

/** One invoice as one of its two companies sees it. */
interface Dealing {
  readonly invoice: number;
  readonly amount: bigint;
  readonly pays: boolean;
  /** The company's share of the reward for a unit settled. */
  readonly share: number;
  decision: "open" | "settled" | "left";
}

interface Means {
  readonly limit: bigint | null;
  readonly cash: bigint;
}

const CASE_DEPTH_MAX = 1000;

/**
 * The most that `reward × Σ − penalty × Φ` can be, going by the certificate. Any prices and any complete trees give a
 * true cap, so a damaged certificate can only prove less.
 */
export function scoreCap(network: Network, certificate: Certificate, terms: AnswerConstraints): bigint {
  const reader = { certificate, nextStep: 0 };
  const dealingsOf = indexDealings(
    network,
    certificate,
    recheckRuledOut(network, certificate.ruledOut ?? new Int32Array(0), terms),
  );
  let cap = 0n;
  for (let company = 0; company < network.companyCount; company++) {
    const dealings = dealingsOf(company);
    const owes = dealings.reduce((sum, { amount, pays }) => (pays ? sum + amount : sum), 0n);
    const cash = usableCash(terms.cashOf(company), owes);
    const companyCap = capOfCases(reader, dealings, { limit: terms.limitOf(company), cash }, 0);
    rejectUnless(companyCap !== null, "its certificate leaves a company no choice at all");
    cap += companyCap;
  }
  rejectUnless(reader.nextStep === certificate.cases.length, "its certificate has cases left over");
  return cap;
}

/** Null when every case below breaks the credit limit. */
function capOfCases(
  reader: { readonly certificate: Certificate; nextStep: number },
  dealings: Dealing[],
  means: Means,
  depth: number,
): bigint | null {
  const { cases, penalty } = reader.certificate;
  rejectUnless(reader.nextStep < cases.length && depth <= CASE_DEPTH_MAX, "its certificate has an endless case");
  const step = cases[reader.nextStep++];
  if (step >= 0) return capAtPrice(dealings, step, penalty, means);
  if (step === OVER_LIMIT) {
    rejectUnless(
      means.limit !== null && leastShortfall(dealings) > means.cash + means.limit,
      "its certificate drops a possible case",
    );
    return null;
  }
  const dealing = dealings.find(({ invoice }) => invoice === splitOn(step));
  rejectUnless(dealing?.decision === "open", "its certificate splits on an invoice that is not open there");
  dealing.decision = "left";
  const without = capOfCases(reader, dealings, means, depth + 1);
  dealing.decision = "settled";
  const withIt = capOfCases(reader, dealings, means, depth + 1);
  dealing.decision = "open";
  return without === null || (withIt !== null && withIt > without) ? withIt : without;
}

/** Charging for cash at a fixed price, in place of the loan's penalty, leaves each invoice to be judged alone. */
function capAtPrice(dealings: Dealing[], cashPrice: number, penalty: number, { limit, cash }: Means): bigint {
  let cap = BigInt(cashPrice) * cash;
  if (cashPrice > penalty) {
    rejectUnless(limit !== null, "its certificate overprices cash at a company with no limit");
    cap += BigInt(cashPrice - penalty) * limit;
  }
  for (const { amount, pays, share, decision } of dealings) {
    const gain = pays ? share - cashPrice : share + cashPrice;
    if (decision === "settled" || (decision === "open" && gain > 0)) cap += amount * BigInt(gain);
  }
  return cap;
}

function leastShortfall(dealings: Dealing[]): bigint {
  let shortfall = 0n;
  for (const { amount, pays, decision } of dealings) {
    if (pays && decision === "settled") shortfall += amount;
    if (!pays && decision !== "left") shortfall -= amount;
  }
  return shortfall;
}

function indexDealings(
  network: Network,
  { prices, reward }: Certificate,
  isOut: Uint8Array,
): (company: number) => Dealing[] {
  // Linked lists of invoice ends: end 2i is the debtor's side of invoice i, and 2i + 1 the creditor's.
  const first = new Int32Array(network.companyCount).fill(-1);
  const next = new Int32Array(2 * prices.length);
  for (let end = 0; end < next.length; end++) {
    if (isOut[end >> 1]) continue;
    const company = (end % 2 === 0 ? network.debtor : network.creditor)[end >> 1];
    next[end] = first[company];
    first[company] = end;
  }
  return (company) => {
    const dealings: Dealing[] = [];
    for (let end = first[company]; end >= 0; end = next[end]) {
      const invoice = end >> 1;
      const pays = end % 2 === 0;
      const share = pays ? prices[invoice] : reward - prices[invoice];
      dealings.push({ invoice, amount: BigInt(network.amount[invoice]), pays, share, decision: "open" });
    }
    return dealings;
  };
}
