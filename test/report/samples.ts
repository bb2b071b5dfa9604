import { accountsOf, bareHolder, sumOf, transfersOfKind } from "../../src/domain/account.js";
import { amplificationOf, inclusionOf } from "../../src/domain/proposal.js";

export const CREATED_AT = new Date("2026-03-02T02:30:00Z");

export function party(id, details = {}) {
  return { ...bareHolder(id), ...details };
}

export function invoice(number, debtor, creditor, amount, details = {}) {
  return { number, debtor, creditor, amount, remaining: 0n, issueDate: null, dueDate: null, ...details };
}

export const ALFA = party("A", { name: "Alfa Società", iban: "IT60X0542811101000000123456" });
export const BRAVO = party("B", { name: "=1+1", iban: "DE89370400440532013000", bic: "COBADEFFXXX" });
export const CHARLIE = party("C", { name: "<b>Charlie</b> & </script>" });

/** A borrows 300.00; B is paid out 200.00 and C 100.00. */
export const TRIANGLE = [
  invoice("A-to-B", ALFA, BRAVO, 100_000n, { dueDate: "2026-02-28" }),
  invoice("B-to-C", BRAVO, CHARLIE, 80_000n),
  invoice("C-to-A", CHARLIE, ALFA, 70_000n),
];

/** The accounts of a proposal in euros that lends every shortfall. */
export function accountsIn(invoices) {
  return accountsOf(invoices, (_company, position) => ({
    ...{ companyId: 1, serial: 1, payIn: 0n },
    transfer: { amount: position > 0n ? position : 0n, currency: "EUR" },
  }));
}

export function heading(changes = {}) {
  return {
    id: 7,
    status: "proposed",
    currency: "EUR",
    createdAt: CREATED_AT,
    netting: false,
    rates: null,
    history: [],
    ...changes,
  };
}

/** A report of these invoices out of 10,000.00 of debt, with whatever a test wants changed. */
export function reportOf(invoices, proposalChanges = {}, changes = {}) {
  const accounts = accountsIn(invoices);
  const [total, settlement, financing] = [1_000_000n, sumOf(invoices), sumOf(transfersOfKind("loan", accounts, "EUR"))];
  const figures = {
    settlement,
    financing,
    inclusion: inclusionOf(settlement, total),
    amplification: amplificationOf(settlement, financing),
  };
  const proposal = {
    ...heading(),
    ...figures,
    ...{ total, invoices: invoices.length, companies: accounts.length, goal: { inclusion: 0.25 }, goalReached: true },
    ...{
      bound: financing,
      certifiedBound: financing,
      gap: 0,
      partial: false,
      preferenceCost: null,
      payIn: 0n,
      exposureRoom: null,
    },
    ...{
      strategy: "best",
      seed: 1,
      seconds: 1,
      unlimitedLoans: [],
      stages: [{ stage: "exact", ...figures, seconds: 1 }],
    },
    ...proposalChanges,
  };
  const runs = [{ startedAt: CREATED_AT, outcome: proposal.status, proposal }];
  return { proposal, accounts, leftOut: [], changedInvoices: 0, frontier: [], runs, ...changes };
}

/** The words of a page as one line, for tests that need no browser. */
export function wordsOf(html) {
  return html
    .replace(/<(style|script|svg)\b.*?<\/\1>/gs, "")
    .replace(/<[^>]*>/g, "")
    .replace(/\s+/g, " ");
}
