import { isOfficialId } from "../domain/company-id.js";
import type { Document, Party } from "../domain/document.js";

/** Bounds the memory; ids beyond it are compared with those before, but not with each other. */
const REMEMBERED_IDS_MAX = 1_000_000;
/** A short number has no other spelling. */
const WHOLE_NUMBER = /^\d{1,7}$/;

/** Warns, once for each, of company ids that probably mean one company, and of an id that probably means two. */
export class LookAlikeIds {
  private readonly firstNames = new Map<string, string | null>();
  private readonly firstSpellings = new Map<string, string>();

  /** Replaces, in place, the documents that earn a warning. */
  mark(documents: Document[]): void {
    for (let at = 0; at < documents.length; at++) {
      const document = documents[at];
      const [seller, buyer] = [this.warningOf(document.seller), this.warningOf(document.buyer)];
      if (seller === null && buyer === null) continue;
      const warnings = [...(document.warnings ?? []), seller, buyer].filter((warning) => warning !== null);
      documents[at] = { ...document, warnings };
    }
  }

  private warningOf(party: Party | null): string | null {
    if (party === null || party.id === null || (party.name === null && WHOLE_NUMBER.test(party.id))) return null;
    const { id, name } = party;
    const firstName = this.firstNames.get(id);
    if (firstName === undefined) return this.meet(id, name);
    if (name === null || firstName === null || name === firstName || keyOf(name) === keyOf(firstName)) return null;
    this.firstNames.set(id, null);
    if (isOfficialId(id)) return null;
    return `the id ${quote(id)} is given to both ${quote(firstName)} and ${quote(name)}, and counts as one company`;
  }

  private meet(written: string, name: string | null): string | null {
    const key = keyOf(written);
    const first = this.firstSpellings.get(key);
    if (this.firstNames.size < REMEMBERED_IDS_MAX) {
      const id = detached(written);
      this.firstNames.set(id, name && detached(name));
      if (first === undefined) this.firstSpellings.set(key === id ? id : detached(key), id);
    }
    if (first === undefined || first === written) return null;
    return `${quote(first)} and ${quote(written)} count as two companies, though they look alike; an alias makes them one`;
  }
}

/** Without case, spacing, or the country before a VAT number. */
function keyOf(id: string): string {
  const key = id.toLowerCase().replace(/\s+/g, "");
  return /^[a-z]{2}\d{8,}$/.test(key) && isOfficialId(id) ? key.slice(2) : key;
}

/** V8 keeps a longer substring as a view, which would hold on to the whole chunk of the file that it was cut from. */
function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

function quote(text: string): string {
  return JSON.stringify(text);
}
