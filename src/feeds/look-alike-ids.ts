import { isOfficialId } from "../domain/company-id.js";
import type { Document, Party } from "../domain/document.js";
import { lookAlikeWarning, spellingKey } from "../domain/near-match.js";
import { TextIndex } from "./text-index.js";

/** Bounds the memory; ids beyond it are compared with those before, but not with each other. */
const REMEMBERED_IDS_MAX = 1_000_000;

/** Warns, once for each, of company ids that probably mean one company, and of an id that probably means two. */
export class LookAlikeIds {
  private readonly ids: string[] = [];
  /** Both give places in `ids`. */
  private readonly byId = new TextIndex();
  private readonly byKey = new TextIndex();
  private readonly names = new Map<number, string | null>();

  /** Replaces, in place, the documents that earn a warning. */
  mark(documents: Document[]): void {
    for (let at = 0; at < documents.length; at++) {
      const document = documents[at];
      const seller = this.warningOf(document.seller);
      const buyer = this.warningOf(document.buyer);
      if (seller === null && buyer === null) continue;
      const warnings = [...(document.warnings ?? []), seller, buyer].filter((warning) => warning !== null);
      documents[at] = { ...document, warnings };
    }
  }

  private warningOf(party: Party | null): string | null {
    if (party === null || party.id === null) return null;
    const { id, name } = party;
    const place = this.byId.get(id);
    if (place < 0) return this.meet(id, name);
    return name === null ? null : this.compareNames(place, name);
  }

  private meet(id: string, name: string | null): string | null {
    const { ids } = this;
    const key = spellingKey(id);
    const alike = this.byKey.get(key);
    if (ids.length < REMEMBERED_IDS_MAX) {
      if (name !== null && !isOfficialId(id)) this.names.set(ids.length, detached(name));
      if (alike < 0) this.byKey.add(key, ids.length);
      this.byId.add(id, ids.length);
      ids.push(detached(id));
    }
    return alike < 0 ? null : lookAlikeWarning(ids[alike], id);
  }

  private compareNames(place: number, name: string): string | null {
    const first = this.names.get(place);
    if (!first || first === name || spellingKey(first) === spellingKey(name)) return null;
    this.names.set(place, null);
    return `the id ${quote(this.ids[place])} is given to both ${quote(first)} and ${quote(name)}, and counts as one company`;
  }
}

/** V8 keeps a longer substring as a view, which would hold on to the whole chunk of the file that it was cut from. */
function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

function quote(text: string): string {
  return JSON.stringify(text);
}
