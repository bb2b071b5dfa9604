/** A slot has two hashes of a text, and its number plus one. */
const SLOT_LENGTH = 3;
const FIRST_CAPACITY = 1024;

/**
 * Numbers by text, for lookups at every row of a table, where a `Map` doubles the time that reading takes. It keeps
 * two hashes in place of the text, so two texts pass for one about once in 2^64 pairs.
 */
export class TextIndex {
  #slots = new Int32Array(SLOT_LENGTH * FIRST_CAPACITY);
  #capacity = FIRST_CAPACITY;
  #size = 0;
  #first = 0;
  #second = 0;

  /** -1 for a text that was never added. */
  get(text: string): number {
    this.#hash(text);
    return this.#slots[this.#slotOf(this.#first, this.#second) + 2] - 1;
  }

  /** For a text that is not there yet. */
  add(text: string, number: number): void {
    if (2 * ++this.#size > this.#capacity) this.#grow();
    this.#hash(text);
    this.#put(this.#first, this.#second, number + 1);
  }

  /** FNV-1a, and the same with MurmurHash2's multiplier and a shift. */
  #hash(text: string): void {
    let first = 0x811c9dc5 | 0;
    let second = text.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      first = Math.imul(first ^ code, 0x01000193);
      second = Math.imul(second ^ code, 0x5bd1e995);
      second ^= second >>> 15;
    }
    this.#first = first;
    this.#second = second;
  }

  /** The slot that holds these hashes, or else the free one that ends their run. */
  #slotOf(first: number, second: number): number {
    const slots = this.#slots;
    const mask = this.#capacity - 1;
    for (let place = second & mask; ; place = (place + 1) & mask) {
      const slot = SLOT_LENGTH * place;
      if (slots[slot + 2] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
    }
  }

  #put(first: number, second: number, stored: number): void {
    const slot = this.#slotOf(first, second);
    this.#slots[slot] = first;
    this.#slots[slot + 1] = second;
    this.#slots[slot + 2] = stored;
  }

  #grow(): void {
    const old = this.#slots;
    this.#capacity *= 2;
    this.#slots = new Int32Array(SLOT_LENGTH * this.#capacity);
    for (let slot = 0; slot < old.length; slot += SLOT_LENGTH) {
      if (old[slot + 2] !== 0) this.#put(old[slot], old[slot + 1], old[slot + 2]);
    }
  }
}
