import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { NOTES_MAX, type Note, REASONS_FOR_MEMBERS } from "../../domain/admission/batch-summary.js";
import { screenDocument } from "../../domain/admission/screen-document.js";
import { type Document, emptyDocument, type Party } from "../../domain/document.js";
import { assert, SetoffError } from "../../domain/errors.js";
import { type CompanyScope, covers, readScope } from "../../ledger/access/scope.js";
import { loadResolver } from "../../ledger/companies/resolve.js";
import type { Context } from "../context.js";
import type { Consignment, Ingested } from "./ingest.js";

export async function memberPostOf({ ledger: { db }, companies, actor }: Context): Promise<MemberPost> {
  const scope = await readScope(db, companies ?? null);
  assert(scope, "only a member's documents are screened");
  return new MemberPost(actor, scope, await loadResolver(db));
}

/** Stands between a member and the ledger: it lets only the member's own dealings in, and only those back out. */
export class MemberPost {
  /** What the readers said of the member's own files, which can tell of nobody else. */
  readonly #ownTexts = new Set<string>();

  constructor(
    private readonly sender: string,
    private readonly scope: CompanyScope,
    private readonly resolve: CompanyResolver,
  ) {}

  /** Each document that is not the member's to send becomes a rejected one, of which only the place is kept. */
  screened({ documents, list, ...rest }: Consignment): Consignment {
    const stranger = list?.owners.find(({ company }) => !covers(this.scope, company));
    if (stranger)
      throw new SetoffError(`you do not act for ${stranger.company}, so you cannot send its list`, {
        code: "forbidden",
      });
    const screen = (document: Document): Document => this.#screen(document);
    async function* own(): AsyncIterable<Document[]> {
      for await (const batch of documents) yield batch.map(screen);
    }
    return { ...rest, documents: own(), list: list && { ...list, senders: this.scope.codes } };
  }

  /** The ledger's own reasons and warnings may name other companies, their amounts and their files. */
  told({ notes, list, ...summary }: Ingested): Ingested {
    const own = notes.flatMap((note): Note[] => {
      if (note.outcome === "warning") return this.#ownTexts.has(note.reason) ? [note] : [];
      return [this.#ownTexts.has(note.reason) ? note : { ...note, reason: REASONS_FOR_MEMBERS[note.outcome] }];
    });
    const differences =
      list?.differences.filter(({ debtor, creditor }) => covers(this.scope, debtor) || covers(this.scope, creditor)) ??
      [];
    return { ...summary, notes: own, list: list && { ...list, differences } };
  }

  #screen(document: Document): Document {
    const objection = this.#objectionTo(document);
    const kept =
      objection === null ? document : { ...emptyDocument(document.source, "error", objection), place: document.place };
    const { reason, warnings } = screenDocument(kept);
    for (const text of [reason, warnings?.join("; ")])
      if (text && this.#ownTexts.size < 10 * NOTES_MAX) this.#ownTexts.add(text);
    // The ledger takes a file under a known name for a mended one, and many members will send an invoices.csv.
    return { ...kept, source: `${this.sender}/${kept.source}` };
  }

  #objectionTo(document: Document): string | null {
    const { kind, seller, buyer, reportedBy, notice, response, refused, number } = document;
    const isOwn = (party: Party | null): boolean => covers(this.scope, this.resolve(party));
    // A notice cites a file by its name and a status message names its own sender, so either could
    // withdraw anybody's invoice.
    if (notice || response || refused) return "only the operator can send a notice about an invoice";
    if (reportedBy && !isOwn(document[reportedBy])) return "it is from the books of a company that you do not act for";
    const isNoInvoice = kind === "error" || (kind === "no-debt" && number === null);
    return isNoInvoice || isOwn(seller) || isOwn(buyer)
      ? null
      : "neither its seller nor its buyer is a company that you act for";
  }
}
