import type { InvoiceLists } from "../domain/candidates.js";

/** List `k` holds, ascending, the places at which `keys` is `k`. Places with a negative key are left out. */
export function listsByKey(keys: Int32Array, keyCount: number): InvoiceLists {
  const start = new Int32Array(keyCount + 1);
  for (const key of keys) if (key >= 0) start[key + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice();
  const invoices = new Int32Array(start[keyCount]);
  for (let place = 0; place < keys.length; place++) if (keys[place] >= 0) invoices[next[keys[place]]++] = place;
  return { start, invoices };
}

export function listAt({ start, invoices }: InvoiceLists, index: number): Int32Array {
  return invoices.subarray(start[index], start[index + 1]);
}
