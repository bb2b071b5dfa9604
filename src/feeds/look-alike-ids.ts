import { isOfficialId } from "../domain/company-id.js";
import type { Document, Party } from "../domain/document.js";
import { lookAlikeWarning } from "../domain/near-match.js";

/** Bounds the memory; ids beyond it are compared with those before, but not with each other. */
const REMEMBERED_IDS_MAX = 1_000_000;
const VAT_NUMBER_CHARACTERS_MIN = 10;

/**
 * Warns, once for each, of company ids that probably mean one company, and of an id that probably means two. It sees
 * two ids a row, so it has its own hash table: a `Map` of them doubles the time that reading a table takes.
 */
export class LookAlikeIds {
  /** Pairs of an id's exact hash and its place in `ids` plus one, probed from the hash of its loose spelling. */
  private slots = new Int32Array(2048);
  private readonly ids: string[] = [];
  private readonly names = new Map<number, string | null>();
  private looseHash = 0;
  private exactHash = 0;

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
    const slot = this.slotOf(id);
    const place = this.slots[slot + 1] - 1;
    if (place < 0) return this.meet(id, name, slot);
    return name === null ? null : this.compareNames(place, name);
  }

  /** The slot that holds the id, or else the free one that ends its run. */
  private slotOf(id: string): number {
    this.hash(id);
    const { slots, exactHash } = this;
    let slot = this.firstSlot();
    while (slots[slot + 1] !== 0 && slots[slot] !== exactHash) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private firstSlot(): number {
    return ((this.looseHash ^ (this.looseHash >>> 15)) << 1) & (this.slots.length - 1);
  }

  /** FNV-1a. The loose hash leaves out what `looksAlike` does. */
  private hash(id: string): void {
    const hasCountry = id.length >= VAT_NUMBER_CHARACTERS_MIN && /^[a-z]{2} ?\d+$/i.test(id);
    let loose = 0x811c9dc5 | 0;
    let exact = loose;
    for (let at = 0; at < id.length; at++) {
      const code = id.charCodeAt(at);
      exact = Math.imul(exact ^ code, 0x01000193);
      if (code >= 128) loose = foldWide(loose, id[at]);
      else if (code > 32 && (at > 1 || !hasCountry)) loose = Math.imul(loose ^ (code | 32), 0x01000193);
    }
    this.looseHash = Math.imul(loose, 0x9e3779b1);
    this.exactHash = exact;
  }

  private meet(id: string, name: string | null, free: number): string | null {
    const { slots, ids } = this;
    let other: string | undefined;
    for (let slot = this.firstSlot(); slot !== free && other === undefined; slot = (slot + 2) & (slots.length - 1)) {
      if (looksAlike(ids[slots[slot + 1] - 1], id)) other = ids[slots[slot + 1] - 1];
    }
    if (ids.length < REMEMBERED_IDS_MAX) {
      if (name !== null && !isOfficialId(id)) this.names.set(ids.length, detached(name));
      slots[free] = this.exactHash;
      slots[free + 1] = ids.push(detached(id));
      if (4 * ids.length > slots.length) this.grow();
    }
    return other === undefined ? null : lookAlikeWarning(other, id);
  }

  private grow(): void {
    this.slots = new Int32Array(4 * this.slots.length);
    for (let place = 0; place < this.ids.length; place++) {
      const slot = this.slotOf(this.ids[place]);
      this.slots[slot] = this.exactHash;
      this.slots[slot + 1] = place + 1;
    }
  }

  private compareNames(place: number, name: string): string | null {
    const first = this.names.get(place);
    if (!first || first === name || looksAlike(first, name)) return null;
    this.names.set(place, null);
    return `the id ${quote(this.ids[place])} is given to both ${quote(first)} and ${quote(name)}, and counts as one company`;
  }
}

function foldWide(hash: number, character: string): number {
  return /\s/.test(character) ? hash : Math.imul(hash ^ character.toLowerCase().charCodeAt(0), 0x01000193);
}

/** Alike apart from case, spacing, or the country that one of two VAT numbers lacks. */
function looksAlike(one: string, other: string): boolean {
  // Nearly all pairs already differ in their last letter or digit.
  const [last, otherLast] = [one.charCodeAt(one.length - 1), other.charCodeAt(other.length - 1)];
  if (last < 128 && (last | 32) !== (otherLast | 32)) return false;
  const [first, second] = [one, other].map((text) => text.toLowerCase().replace(/\s+/g, ""));
  return (
    first === second ||
    (first.slice(2) === second && isOfficialId(one)) ||
    (second.slice(2) === first && isOfficialId(other))
  );
}

/** V8 keeps a longer substring as a view, which would hold on to the whole chunk of the file that it was cut from. */
function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

function quote(text: string): string {
  return JSON.stringify(text);
}
