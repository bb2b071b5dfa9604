import type { Document, Party } from "../document.js";
import { asDebt } from "./screen-document.js";

export interface Alias {
  /** The alias read as a company id. */
  readonly code: string;
  /** The alias read as a name, through `nameKey`. */
  readonly nameKey: string;
  readonly company: string;
}

/** Names are alike when they differ only in letter case and spacing. */
export function nameKey(name: string): string {
  return name.normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** Gives a document the companies that its ids stand for. A name counts only where the party has no id at all. */
export function aliasResolver(aliases: readonly Alias[]): (document: Document) => Document {
  if (aliases.length === 0) return (document) => document;
  const byCode = new Map(aliases.map((alias) => [alias.code, alias.company]));
  const byName = new Map(aliases.map((alias) => [alias.nameKey, alias.company]));
  const resolve = (party: Party | null): Party | null => {
    if (party === null) return null;
    const id = party.id === null ? byName.get(nameKey(party.name ?? "")) : byCode.get(party.id);
    return id === undefined ? party : { id, name: party.name };
  };
  return (document) => {
    const [seller, buyer] = [resolve(document.seller), resolve(document.buyer)];
    if (seller === document.seller && buyer === document.buyer) return document;
    if (document.kind !== "held") return { ...document, seller, buyer };
    // One that stays held stays as it was read, so that it is recognised when it is read again.
    return document.awaitsAlias && seller?.id && buyer?.id ? asDebt({ ...document, seller, buyer }) : document;
  };
}
