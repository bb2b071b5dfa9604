import type { Document } from "../document.js";

export interface Alias {
  /** The alias read as a company id. */
  readonly code: string;
  /** The alias read as a name, through `nameKey`. */
  readonly nameKey: string;
  readonly company: string;
}

/** The company that a document's party stands for; null when it cannot be told. */
export type CompanyResolver = (party: Document["seller"]) => string | null;

/** Names are alike when they differ only in letter case and spacing. */
export function nameKey(name: string): string {
  return name.normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** A name counts only where the party has no id at all. */
export function companyResolver(aliases: readonly Alias[]): CompanyResolver {
  const byCode = new Map(aliases.map((alias) => [alias.code, alias.company]));
  const byName = new Map(aliases.map((alias) => [alias.nameKey, alias.company]));
  return (party) => {
    if (party === null) return null;
    return party.id === null ? (byName.get(nameKey(party.name ?? "")) ?? null) : (byCode.get(party.id) ?? party.id);
  };
}
