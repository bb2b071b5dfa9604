// The library entry. Whatever is exported here is promised to keep working, so it is kept small.

export { SetoffError } from "./domain/errors.js";
export type { ReadOptions } from "./domain/read-options.js";
export type { Invoice } from "./library/invoice.js";
export type { Figures, Proposal, SettledInvoice } from "./library/proposal.js";
export { type OpenInvoices, readDocuments } from "./library/read-documents.js";
export { type SolveSettings, solve } from "./library/solve.js";
export { verify } from "./library/verify.js";
