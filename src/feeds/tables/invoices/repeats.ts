import type { InvoiceRow, OtherRow } from "./invoice-rows.js";

type AnyRow = InvoiceRow | OtherRow;

/** What the rows of one invoice share; null for a row that is of none. */
export function invoiceKey({ number, parties }: AnyRow): string | null {
  return number ? `${number}\0${parties?.seller?.id}\0${parties?.buyer?.id}` : null;
}

/** Two 32-bit FNV-1a style hashes, joined into the 52 bits that a float holds exactly. */
function hashOf(key: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < key.length; at++) {
    low = Math.imul(low ^ key.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ key.charCodeAt(at), 0x85ebca6b) ^ (high >>> 15);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/**
 * Brings together the rows of each invoice, wherever they are. A first pass keeps eight bytes a row to count them; in
 * the second, a row waits only until the last of its invoice.
 */
export class Repeats {
  private hashes = new Float64Array(1024);
  private count = 0;
  private readonly expected = new Map<number, number>();
  private readonly waiting = new Map<number, AnyRow[]>();

  observe(row: AnyRow): void {
    const key = invoiceKey(row);
    if (key === null) return;
    if (this.count === this.hashes.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.hashes);
      this.hashes = larger;
    }
    this.hashes[this.count++] = hashOf(key);
  }

  conclude(): void {
    const sorted = this.hashes.subarray(0, this.count).sort();
    for (let at = 1; at < sorted.length; at++) {
      if (sorted[at] === sorted[at - 1]) this.expected.set(sorted[at], (this.expected.get(sorted[at]) ?? 1) + 1);
    }
    this.hashes = new Float64Array(0);
  }

  get isEmpty(): boolean {
    return this.expected.size === 0;
  }

  /** The rows that this one completes, by invoice; none while more are to come. */
  gather(row: AnyRow): AnyRow[][] {
    const key = invoiceKey(row);
    const hash = key === null ? -1 : hashOf(key);
    const expected = this.expected.get(hash);
    if (expected === undefined) return [[row]];
    const rows = this.waiting.get(hash) ?? [];
    this.waiting.set(hash, rows);
    if (rows.push(row) < expected) return [];
    this.waiting.delete(hash);
    return groupBy(rows, invoiceKey);
  }

  /** What still waits at the end, which happens only if the two passes read a row differently. */
  rest(): AnyRow[][] {
    return groupBy([...this.waiting.values()].flat(), invoiceKey);
  }
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return [...groups.values()];
}
