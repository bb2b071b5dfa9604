// The library entry. Whatever is exported here is promised to keep working, so it is kept small.
export type { Invoice } from "./clearing/library/invoice.js";
export type { Figures, Proposal, SettledInvoice } from "./clearing/library/proposal.js";
export { type OpenInvoices, readDocuments } from "./clearing/library/read-documents.js";
export { type SolveSettings, solve } from "./clearing/library/solve.js";
export { verify } from "./clearing/library/verify.js";
export { SetoffError } from "./domain/errors.js";
export type { ReadOptions } from "./domain/read-options.js";
